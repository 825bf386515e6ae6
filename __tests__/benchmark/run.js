// Times gjp-wizard beside the commands that gjp runs. Name parts to run only those: snapshot, quick, archive, scale, loop.
import * as fs from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { loop } from './loop.js';
import { firstFrame, gjp, inRepo, medians, sh, time, weigh } from './measure.js';
import { atMost, detail, row, shown } from './report.js';

const KIT_BYTES = 150e6;
const BUILD = 'cd src/bench && mkdir target && zip -q target/bench-1.0.jar pom.xml';
const scratch = fs.mkdtempSync(`${tmpdir()}/gjp-bench-`);
const filesIn = (folder) =>
  fs
    .readdirSync(folder, { recursive: true })
    .sort()
    .filter((path) => fs.statSync(`${folder}/${path}`).isFile());

/** Real artifacts, downloaded once by Maven, up to the size of a large real kit. */
function realKit() {
  const repository = inRepo('node_modules/.cache/gjp-bench');
  if (!fs.existsSync(`${repository}/complete`)) {
    console.error('Downloading the jars...');
    fs.copyFileSync(inRepo('__tests__/benchmark/pom.xml'), `${scratch}/pom.xml`);
    time(
      [
        'mvn',
        '-B',
        '-q',
        `-Dmaven.repo.local=${repository}`,
        'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:go-offline',
      ],
      scratch,
    );
    fs.writeFileSync(`${repository}/complete`, '');
  }
  const kit = { repository, files: [], bytes: 0 };
  for (const path of filesIn(repository).filter((file) => /\.(jar|pom|sha1)$/.test(file))) {
    const { size } = fs.statSync(`${repository}/${path}`);
    if (size > 5e6 || (path.endsWith('.jar') && kit.bytes + size > KIT_BYTES)) continue;
    kit.files.push(path);
    kit.bytes += size;
  }
  return kit;
}

const parts = process.argv.slice(2);
// The whole loop makes kits of its own.
const kit = parts.join() === 'loop' ? undefined : realKit();

/** A project whose kit git has not seen yet. Further copies get a byte more, so that they share nothing. */
function newProject(copies = 1) {
  const root = `${scratch}/galaxy`;
  fs.rmSync(root, { recursive: true, force: true });
  gjp(['init', root]);
  fs.cpSync(inRepo('__tests__/benchmark/pom.xml'), `${root}/src/bench/pom.xml`);
  for (let copy = 0; copy < copies; copy++) {
    for (const path of kit.files) {
      const target = `${root}/kit/m2/${copy > 0 ? `copy${copy}/` : ''}${path}`;
      fs.cpSync(`${kit.repository}/${path}`, target);
      fs.appendFileSync(target, '\n'.repeat(copy));
    }
  }
  sh('sync');
  return root;
}

const PARTS = {
  async snapshot() {
    const { ours, git } = await medians(5, {
      ours: () => gjp(['gather'], newProject()),
      git: () => time(['git', 'add', '.'], newProject()),
    });
    atMost('first snapshot of the kit', ours, ['`git add`', git], 0.7);
  },

  async quick() {
    const root = newProject();
    gjp(['dry-run', '--script', BUILD], root);
    gjp(['generate-all'], root);
    const seconds = await medians(21, {
      status: () => gjp(['status'], root),
      help: () => gjp(['--help'], root),
      frame: () => firstFrame(root),
      generate: () => gjp(['generate-all'], root),
      dryRun: () => gjp(['dry-run', '--script', 'true'], root),
    });
    const titles = {
      help: '`--help`',
      status: '`status`',
      frame: "the wizard's first frame",
      generate: '`generate-all`, nothing changed',
      dryRun: 'an empty dry run',
    };
    for (const [name, title] of Object.entries(titles)) detail(title, seconds[name]);
  },

  archive() {
    const tar = sh(`cd kit && tar -cJf ${scratch}/kit.tar.xz *`, newProject());
    for (const [compression, speed, size] of [
      ['fast', 6, 1.3],
      ['best', 1.6, 1.05],
    ]) {
      const root = newProject();
      gjp(['dry-run', '--script', BUILD], root);
      const ours = gjp(['generate-all', '--compression', compression], root);
      const [bytes, tarBytes] = [`${root}/output/galaxy-kit/galaxy-kit.tar.xz`, `${scratch}/kit.tar.xz`].map(
        (path) => fs.statSync(path).size,
      );
      row(
        `first \`generate-all\`, ${compression}`,
        shown(ours),
        `\`tar -cJf\`, ${shown(tar)}`,
        `${(tar / ours).toFixed(2)} × faster`,
        `at least ${speed} ×`,
        tar / ours >= speed,
      );
      row(
        'its archive',
        `${Math.round(bytes / 1e6)} MB`,
        `${Math.round(tarBytes / 1e6)} MB`,
        `${(bytes / tarBytes).toFixed(2)} ×`,
        `at most ${size} ×`,
        bytes / tarBytes <= size,
      );
    }
  },

  scale() {
    const commands = [
      ['gather'],
      ['dry-run', '--script', BUILD],
      ['generate-all'],
      ['status'],
      ['kit', 'sbom'],
    ];
    const journey = (root, more = []) => [...commands, ...more].map((args) => weigh(args, root));
    const single = journey(newProject(), [['generate-all', '--full', '--compression', 'best']]);
    const tenfold = journey(newProject(10));
    const titles = ['first snapshot', 'a dry run', 'first `generate-all`', '`status`', '`kit sbom`'];
    titles.forEach((title, at) =>
      atMost(`tenfold kit: ${title}`, tenfold[at].seconds, ['the kit', single[at].seconds], 11),
    );

    const root = newProject(0);
    sh('head -c 1000000000 /dev/urandom >kit/large', root);
    const large = journey(root);
    sh('git gc -q', root);
    gjp(['dry-run'], root);
    fs.rmSync(`${root}/kit/large`);
    large.push(weigh(['finish', '--abort'], root));
    for (const [what, results] of [
      ['the kit, with `best` too', single],
      ['the tenfold kit', tenfold],
      ['a 1 GB file, restored after `git gc` too', large],
    ]) {
      const peak = Math.max(...results.map(({ megabytes }) => megabytes));
      row(`peak memory: ${what}`, `${Math.round(peak)} MB`, '', '', 'under 400 MB', peak < 400);
    }
  },

  loop: () => loop(scratch),
};

try {
  if (kit) console.log(`${kit.files.length} files, ${Math.round(kit.bytes / 1e6)} MB`);
  console.log(`${availableParallelism()} cores, ${cpus()[0].model}; Node.js ${process.version}\n`);
  console.log(
    '| work | gjp-wizard | against | result | target | met |\n| --- | --- | --- | --- | --- | --- |',
  );
  for (const name of parts.length > 0 ? parts : Object.keys(PARTS)) await PARTS[name]();
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
