import { basename } from 'node:path';
import picomatch from 'picomatch';
import { type Jar, SHARED_OBJECT } from '../java/jar.js';
import type { EffectivePom } from '../java/pom-reader.js';
import { isBelow, parentOf } from '../system/paths.js';

export interface ProducedFile {
  /** From the project's root. */
  path: string;
  oid: string;
  /** Why it is not installed unless asked for. */
  reason?: string;
  isInstalled: boolean;
}

export interface ProducedJar extends ProducedFile {
  jar: Jar;
}

export const INSTALLABLE = /\.(jar|war|ear|so(\.\d+)*)$/;
export const COPIED = 'a copied dependency';
export const FAT_JAR = 'holds its dependencies too';

const FAT_SUFFIX = /-(jar-with-dependencies|all|shaded|standalone|uber|fat)(?=\.jar$)/;

const LEFT_OUT: [RegExp, string][] = [
  [/[-_.](test-)?(sources?|src)([-.][^/]*)?\.jar$/, 'sources'],
  [/[-_.]javadocs?([-.][^/]*)?\.jar$/, 'API documentation'],
  [/[-_.](tests?|test-fixtures)\.jar$|[-_.]tests-\d[^/]*\.jar$|\/(test-classes|surefire[^/]*)\//, 'tests'],
  [/-(examples|samples)\.jar$/, 'examples'],
  [/\/original-[^/]*$/, 'the jar before shading'],
  [/\/(\.[^/]+|buildSrc|build\/tmp)\//, "the build tool's own"],
];

export const artifactStem = (pom: EffectivePom): string =>
  pom.finalName ?? `${pom.artifactId}-${pom.version}`;

/** Benchmarks, examples and test harnesses: set apart from their siblings by not being installed or deployed. */
function isInternal(module: EffectivePom, modules: EffectivePom[]): boolean {
  const withJars = modules.filter(({ packaging }) => packaging !== 'pom');
  return (['skipsInstall', 'skipsDeploy'] as const).some(
    (key) => module[key] === 'true' && withJars.some((other) => other[key] !== 'true'),
  );
}

interface Surroundings {
  /** From the project's root to the package's folder. */
  folder: string;
  /** Blobs that were there before the build: the kit's, and the sources'. */
  foreign: Set<string>;
  /** Those that Maven built. */
  modules: EffectivePom[];
  /** Jars that their content shows to be fat, whatever they are called. */
  fat?: string[];
}

function reasonToLeaveOut(
  path: string,
  oid: string,
  all: Map<string, string>,
  { folder, foreign, modules, fat = [] }: Surroundings,
): string | undefined {
  if (!INSTALLABLE.test(path)) return 'not a jar';
  if (oid && foreign.has(oid)) return COPIED;
  const named = LEFT_OUT.find(([pattern]) => pattern.test(path.slice(folder.length)))?.[1];
  if (named) return named;
  const isNested = modules.some((pom) => isBelow(`${parentOf(pom.path)}/target`, parentOf(path)));
  if (isNested && !SHARED_OBJECT.test(path)) return 'a working file of the build';
  const module = modules.find((pom) => parentOf(path) === `${parentOf(pom.path)}/target`);
  if (module && isInternal(module, modules)) return 'of a module that upstream does not publish';
  const mainStem = module && `${parentOf(path)}/${artifactStem(module)}`;
  if (mainStem && all.has(`${mainStem}.jar`) && path.endsWith('.jar') && !path.startsWith(mainStem))
    return "not the module's own jar";
  const isFat = fat.includes(path) || (FAT_SUFFIX.test(path) && all.has(path.replace(FAT_SUFFIX, '')));
  return isFat ? FAT_JAR : undefined;
}

/** Of identical files that would all be installed, only the one with the shortest path is. */
function reasonsToLeaveOut(all: Map<string, string>, around: Surroundings): Map<string, string | undefined> {
  const reasons = new Map<string, string | undefined>();
  const originals = new Map<string, string>();
  for (const [path, oid] of [...all].sort(([left], [right]) => left.length - right.length)) {
    const original = originals.get(oid);
    reasons.set(
      path,
      reasonToLeaveOut(path, oid, all, around) ?? (original && `a copy of ${basename(original)}`),
    );
    if (oid && !reasons.get(path)) originals.set(oid, path);
  }
  return reasons;
}

/** NAME-SUFFIX.jar is fat when it has every class of NAME.jar, and more. */
export function findFatJars(jars: ProducedJar[]): string[] {
  const swallows = (outer: ProducedJar, { path, jar: { classes } }: ProducedJar): boolean =>
    outer.path.startsWith(path.replace(/\.jar$/, '-')) &&
    classes.size > 0 &&
    outer.jar.classes.size > classes.size &&
    [...classes].every((name) => outer.jar.classes.has(name));
  return jars.filter((outer) => jars.some((inner) => swallows(outer, inner))).map(({ path }) => path);
}

/** A glob without a slash is matched against the file's name, as in gjp; one that starts with "!" takes files away. */
function matchesFilter(filter: readonly string[], path: string): boolean {
  const matches = (glob: string): boolean =>
    picomatch(glob, { dot: true })(glob.includes('/') ? path : basename(path));
  const excluding = filter.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1));
  const including = filter.filter((glob) => !glob.startsWith('!'));
  return (including.length === 0 || including.some(matches)) && !excluding.some(matches);
}

/** The produced files that could be installed, and whether each is. */
export function chooseProduced(
  produced: Record<string, string>,
  filter: string[] | undefined,
  around: Surroundings,
): ProducedFile[] {
  const replacesDefault = filter?.some((glob) => !glob.startsWith('!')) ?? false;
  const isAskedFor = (path: string): boolean => filter === undefined || matchesFilter(filter, path);
  const all = new Map(
    Object.entries(produced)
      .filter(([path]) => INSTALLABLE.test(path) || (replacesDefault && isAskedFor(path)))
      .map(([path, oid]) => [`${around.folder}/${path}`, oid]),
  );
  const reasons = reasonsToLeaveOut(all, around);
  return [...all].map(([path, oid]) => {
    const reason = reasons.get(path);
    return {
      path,
      oid,
      reason,
      isInstalled: isAskedFor(path.slice(around.folder.length + 1)) && (replacesDefault || !reason),
    };
  });
}

/** The filter that installs just these files, in the next release too. Undefined where that is the default. */
export function filterFor(
  files: ProducedFile[],
  wanted: string[],
  folder: string,
  version: string,
): string[] | undefined {
  if (files.every(({ path, reason }) => wanted.includes(path) === !reason)) return undefined;
  const inPackage = (path: string): string => path.slice(folder.length + 1);
  const literal = (text: string): string => text.replace(/[\\*?[\]{}()!@+|]/g, '\\$&');
  const exact = (path: string): string => `**/${literal(inPackage(path))}`;
  const anyVersion = (path: string): string =>
    version ? exact(path).replaceAll(literal(version), '*') : exact(path);
  const globs = wanted.map(anyVersion);
  const strays = files.filter(({ path }) => !wanted.includes(path) && matchesFilter(globs, inPackage(path)));
  const lasting = [...globs, ...strays.map(({ path }) => `!${anyVersion(path)}`)];
  return wanted.every((path) => matchesFilter(lasting, inPackage(path))) ? lasting : wanted.map(exact);
}

/** The folders of API documentation that the build made. */
export function findJavadoc(produced: Record<string, string>, folder: string): string[] {
  const paths = Object.keys(produced);
  const indexes = paths.filter(
    (path) =>
      /\/(element|package)-list$/.test(path) &&
      !/test|javadoc-bundle-options/i.test(basename(parentOf(path))),
  );
  return [...new Set(indexes.map(parentOf))]
    .filter((docs) => `${docs}/index.html` in produced)
    .map((docs) => `${folder}/${docs}`);
}
