// Where each produced jar and each POM is installed, and under which names it is known.
import { basename, extname } from 'node:path';
import picomatch from 'picomatch';
import { arePlain, type Coordinates, coordinatesIn } from '../java/coordinates.js';
import { type Jar, ownPom, SHARED_OBJECT } from '../java/jar.js';
import type { EffectivePom } from '../java/pom-reader.js';
import type { Dependency } from '../java/pom.js';
import { plainFileName, splitReleaseName } from '../project/names.js';
import { isBelow, parentOf } from '../system/paths.js';
import { escapeRegExp } from '../system/text.js';
import type { Facts } from './facts.js';
import { stated } from './fields.js';
import { artifactStem, type ProducedJar } from './produced.js';

export interface InstalledArtifact {
  /** In the build folder. */
  source: string;
  /** On the user's system, with rpm's macros. */
  target: string;
  /** Other names for it there. */
  links: string[];
  /** The part after "NAME-"; empty for the main package. */
  subpackage: string;
  extension: string;
  classifier?: string;
  coordinates?: Coordinates;
  /** As "group:artifact". */
  aliases: string[];
  dependencies: Dependency[];
  pom?: EffectivePom;
  jar?: Jar;
}

type Identity = Pick<
  InstalledArtifact,
  'source' | 'extension' | 'classifier' | 'coordinates' | 'dependencies' | 'pom' | 'jar'
> & {
  /** The build's name for it, without a version. */
  stem: string;
};

const plain = (coordinates: Coordinates): Coordinates | undefined =>
  arePlain(coordinates) ? coordinatesIn(coordinates) : undefined;

function moduleOf({ path, jar }: ProducedJar, { poms, jars }: Facts): EffectivePom | undefined {
  const built = poms.filter(({ packaging }) => packaging !== 'pom');
  const names = [ownPom(jar, basename(path))?.artifactId, splitReleaseName(basename(path)).name];
  return (
    built.find((pom) => isBelow(`${parentOf(pom.path)}/target`, path)) ??
    built.find((pom) => names.includes(pom.artifactId)) ??
    (built.length === 1 && jars.length === 1 ? built[0] : undefined)
  );
}

function withoutVersion(stem: string, versions: (string | undefined)[]): string {
  const known = versions.flatMap((version) =>
    version ? new RegExp(`[-_]v?${escapeRegExp(version)}(?=-|$)`) : [],
  );
  const pattern = known.find((candidate) => candidate.test(stem));
  return plainFileName(pattern ? stem.replace(pattern, '') : splitReleaseName(stem).name || stem);
}

function identifyJar(produced: ProducedJar, facts: Facts): Identity {
  const { path, jar } = produced;
  const pom = moduleOf(produced, facts);
  const field = (key: 'groupId' | 'artifactId' | 'version'): string =>
    stated(facts.statements, key)?.value ?? '';
  const extension = extname(path).slice(1);
  const fileStem = basename(path, extname(path));
  const stem = withoutVersion(fileStem, [pom?.version, field('version')]);
  if (pom) {
    const mainStem = artifactStem(pom);
    const suffix = fileStem.startsWith(`${mainStem}-`) ? fileStem.slice(mainStem.length + 1) : undefined;
    // Another tool names a module's only jar as it likes, and means no classifier by that.
    const isOnlyJar =
      !facts.isMavenBuild && facts.jars.filter((other) => moduleOf(other, facts) === pom).length === 1;
    const classifier = suffix && !isOnlyJar ? plainFileName(suffix) : undefined;
    return {
      source: path,
      stem: suffix && isOnlyJar ? plainFileName(pom.artifactId) : stem,
      extension,
      classifier,
      coordinates: plain(pom),
      dependencies: pom.dependencies,
      pom,
      jar,
    };
  }
  const artifactId = (facts.jars.length === 1 && field('artifactId')) || stem;
  const coordinates =
    facts.poms.length > 0
      ? undefined
      : plain({ groupId: field('groupId'), artifactId, version: field('version') });
  const dependencies =
    facts.poms.length > 0
      ? []
      : (facts.statements.find((statement) => statement.dependencies)?.dependencies ?? []);
  return { source: path, stem, extension, coordinates, dependencies, jar };
}

export function matchesArtifact(pattern: string, groupId: string, artifactId: string): boolean {
  const [group, artifact] = pattern.split(':');
  return [
    [group, groupId],
    [artifact, artifactId],
  ].every(([glob, value]) => !glob || glob === '*' || picomatch(glob)(value!));
}

const matches = (pattern: string, { coordinates, stem }: Identity): boolean =>
  matchesArtifact(pattern, coordinates?.groupId ?? '', coordinates?.artifactId ?? stem);

function chosenFor<T>(rules: Record<string, T> | undefined, identity: Identity): T[] {
  return Object.entries(rules ?? {}).flatMap(([pattern, value]) =>
    matches(pattern, identity) ? [value] : [],
  );
}

function subpackageOf(identity: Identity, { name, choices }: Facts): string {
  const [rule = ''] = chosenFor(choices.subpackages, identity);
  const wanted = rule === '@module' ? (identity.coordinates?.artifactId ?? identity.stem) : rule;
  return wanted === name ? '' : wanted.replace(new RegExp(`^${escapeRegExp(name)}-`), '');
}

export function usesJni(jar: Jar, { produced }: Facts): boolean {
  const shipsLibrary = produced.some(({ path, isInstalled }) => isInstalled && SHARED_OBJECT.test(path));
  return jar.holdsSharedObjects || (shipsLibrary && (jar.hasNativeMethods || jar.callsLoadLibrary));
}

/** Two modules may build jars of one name. */
export function uniqueNamer(): (name: string) => string {
  const taken = new Map<string, number>();
  return (name) => {
    const times = (taken.get(name) ?? 0) + 1;
    taken.set(name, times);
    return times === 1 ? name : name.replace(/(\.[^./]+)?$/, `_${times}$1`);
  };
}

export function planArtifacts(facts: Facts): InstalledArtifact[] {
  const { name, choices } = facts;
  const isWanted = (identity: Identity): boolean =>
    !choices.notInstalled?.some((pattern) => matches(pattern, identity));
  const archives = facts.jars.map((jar) => identifyJar(jar, facts)).filter(isWanted);
  const poms = facts.poms
    .filter((pom) => pom.packaging === 'pom' || archives.some((archive) => archive.pom === pom))
    .map((pom): Identity => ({
      source: facts.reducedPoms.get(pom)?.path ?? pom.path,
      stem: plainFileName(pom.artifactId),
      extension: 'pom',
      coordinates: plain(pom),
      dependencies: [],
      pom,
    }))
    .filter((identity) => identity.coordinates && isWanted(identity));
  // Only one file can answer to a set of coordinates.
  const nameOf = ({ coordinates, classifier, extension }: Identity): string =>
    JSON.stringify([coordinates, classifier, extension]);
  const isMain = ({ pom, source }: Identity): number =>
    Number(pom !== undefined && basename(source).startsWith(artifactStem(pom)));
  const owners = new Map(
    archives
      .toSorted((left, right) => isMain(left) - isMain(right))
      .map((archive) => [nameOf(archive), archive]),
  );
  const identities = [
    ...archives.map((archive) =>
      owners.get(nameOf(archive)) === archive ? archive : { ...archive, coordinates: undefined },
    ),
    ...poms,
  ];
  const unique = uniqueNamer();

  return identities.map(({ stem, ...rest }): InstalledArtifact => {
    const identity = { ...rest, stem };
    const { extension, jar } = identity;
    const isAlone = identities.filter((other) => other.extension === extension).length === 1;
    const top = { jar: jar && usesJni(jar, facts) ? '%{_jnidir}' : '%{_javadir}', pom: '%{_mavenpomdir}' }[
      extension
    ];
    const folder = top === undefined ? '%{_datadir}/%{name}/webapps' : isAlone ? top : `${top}/%{name}`;
    const otherNames =
      extension === 'jar'
        ? [...(isAlone && stem !== name ? [stem] : []), ...chosenFor(choices.jarNames, identity).flat()]
        : [];
    // A compatibility package must not take the unversioned names.
    const suffixes = choices.compatVersions?.length
      ? choices.compatVersions.map((version) => `-${version}`)
      : [''];
    const names = [
      ...new Set([
        isAlone && top ? '%{name}' : stem,
        ...otherNames.filter((other) => !isAlone || other !== name),
      ]),
    ];
    const [target, ...links] = names.flatMap((file) =>
      suffixes.map((suffix) => unique(`${folder}/${file}${suffix}.${extension}`)),
    );
    return {
      ...rest,
      target: target!,
      links,
      subpackage: subpackageOf(identity, facts),
      aliases: chosenFor(choices.aliases, identity).flat(),
    };
  });
}
