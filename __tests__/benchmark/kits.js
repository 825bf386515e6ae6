// The kits that the benchmark works on, of real artifacts that Maven downloads once. A kit maps paths to their sources.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname } from 'node:path';
import { gjp, inRepo, sh, time } from './measure.js';

const KIT_BYTES = 150e6;
const LOOSE_JARS = 1500;
export const BUILD = 'cd src/bench && mkdir target && zip -q target/bench-1.0.jar pom.xml';
export const scratch = fs.mkdtempSync(`${tmpdir()}/gjp-bench-`);

const sizeOf = (path) => fs.statSync(path).size;
const isJar = ([path]) => path.endsWith('.jar');

function downloaded(name, pom, goal) {
  const repository = inRepo(`node_modules/.cache/${name}`);
  if (!fs.existsSync(`${repository}/complete`)) {
    console.error('Downloading the jars...');
    fs.copyFileSync(inRepo(`__tests__/benchmark/${pom}`), `${scratch}/pom.xml`);
    const plugin = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1';
    time(['mvn', '-B', '-q', `-Dmaven.repo.local=${repository}`, `${plugin}:${goal}`], scratch);
    fs.writeFileSync(`${repository}/complete`, '');
  }
  return fs
    .readdirSync(repository, { recursive: true })
    .filter((path) => /\.(jar|pom|sha1)$/.test(path))
    .sort()
    .map((path) => [`m2/${path}`, `${repository}/${path}`]);
}

const apacheBuild = () => downloaded('gjp-bench', 'pom.xml', 'go-offline');

/** A Maven repository, up to the size of a large real kit. */
function mavenKit() {
  const kit = new Map();
  let bytes = 0;
  for (const [path, source] of apacheBuild()) {
    const size = sizeOf(source);
    if (size > 5e6 || (isJar([path]) && bytes + size > KIT_BYTES)) continue;
    kit.set(path, source);
    bytes += size;
  }
  return kit;
}

/** The same files with the jars in jars/, where each must be opened. Copies of the smallest make up the number. */
export function looseKit() {
  const files = [...mavenKit()].map((file) => (isJar(file) ? [`jars/${basename(file[0])}`, file[1]] : file));
  const jars = files.filter(isJar);
  const small = jars.toSorted((left, right) => sizeOf(left[1]) - sizeOf(right[1])).slice(0, 20);
  const copies = Array.from({ length: LOOSE_JARS - jars.length }, (_, number) => {
    const [path, source] = small[number % small.length];
    return [`jars/copy${number}-${basename(path)}`, source];
  });
  return new Map([...files, ...copies]);
}

/** The jars of every artifact that was downloaded in more than one version. */
export function versionsKit() {
  const jars = [
    ...new Map([...apacheBuild(), ...downloaded('gjp-bench-versions', 'versions.pom.xml', 'copy')]),
  ].filter(isJar);
  const artifactOf = ([path]) => dirname(dirname(path));
  return new Map(
    jars.filter((jar) => jars.some((other) => other !== jar && artifactOf(other) === artifactOf(jar))),
  );
}

/** A project whose kit git has not seen yet. Further copies get a byte more, so that git shares nothing. */
export function newProject({ kit = mavenKit(), copies = 1 } = {}) {
  const root = `${scratch}/galaxy`;
  fs.rmSync(root, { recursive: true, force: true });
  gjp(['init', root]);
  fs.cpSync(inRepo('__tests__/benchmark/pom.xml'), `${root}/src/bench/pom.xml`);
  for (let copy = 0; copy < copies; copy++) {
    for (const [path, source] of kit) {
      const target = `${root}/kit/${copy > 0 ? path.replace('/', `/copy${copy}/`) : path}`;
      fs.cpSync(source, target);
      fs.appendFileSync(target, '\n'.repeat(copy));
    }
  }
  sh('sync');
  return root;
}
