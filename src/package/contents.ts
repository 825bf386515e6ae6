// All that a package installs, before it is shared out among subpackages.
import { basename } from 'node:path';
import { type Coordinates, sameArtifact } from '../java/coordinates.js';
import { type Jar, SHARED_OBJECT } from '../java/jar.js';
import { type Launch, launchOf } from '../java/launch.js';
import { plainFileName } from '../project/names.js';
import { parentOf } from '../system/paths.js';
import { type InstalledArtifact, planArtifacts, uniqueNamer } from './artifacts.js';
import type { Facts } from './facts.js';
import { findLibraries, type Libraries, type Library } from './libraries.js';
import { isNameable } from './maven-metadata.js';

export interface InstalledFile {
  source: string;
  target: string;
  mode: '0644' | '0755';
}

/** A jar with a main class, and what it runs on. */
export interface Application extends Launch {
  artifact: InstalledArtifact;
  siblings: InstalledArtifact[];
  libraries: Library[];
}

export interface Contents {
  facts: Facts;
  artifacts: InstalledArtifact[];
  jars: InstalledArtifact[];
  applications: Application[];
  /** Its point is a program, as opposed to a library that comes with a small tool. */
  isApplication: boolean;
  dependencies: 'system' | 'bundled';
  /** Produced files that are no artifacts. */
  others: InstalledFile[];
  privateJars: Map<Library, InstalledFile>;
  libraries: Library[];
  /** Those that travel in the package, as private jars or shaded; and those that do not. */
  carried: Library[];
  fromSystem: Library[];
}

export const NATIVE_FOLDER = '%{_libdir}/%{name}';
const PRIVATE_JARS = '%{_datadir}/%{name}/lib';

/** Where the jar names no main class, the one that holds its dependencies too may. */
function launchingManifest(
  { jar, source }: InstalledArtifact,
  { fatJars }: Facts,
): Jar['manifest'] | undefined {
  const fat = fatJars.filter(({ path }) => parentOf(path) === parentOf(source));
  return [jar!, ...fat.map((produced) => produced.jar)].find(({ manifest }) => manifest.get('main-class'))
    ?.manifest;
}

/** Shared objects, and whatever else the filter asks for. */
function otherFiles({ produced, jars }: Facts): InstalledFile[] {
  const unique = uniqueNamer();
  return produced
    .filter(({ path, isInstalled }) => isInstalled && !jars.some((jar) => jar.path === path))
    .map(({ path }) => {
      const isNative = SHARED_OBJECT.test(path);
      const target = unique(
        `${isNative ? NATIVE_FOLDER : '%{_datadir}/%{name}'}/${plainFileName(basename(path))}`,
      );
      return { source: path, target, mode: isNative ? '0755' : '0644' };
    });
}

function bundledFiles(libraries: Library[]): Map<Library, InstalledFile> {
  const unique = uniqueNamer();
  return new Map(
    libraries.map((library) => {
      const { source, artifactId, classifier } = library;
      const name = plainFileName(classifier ? `${artifactId}-${classifier}` : artifactId);
      return [library, { source: source!, target: unique(`${PRIVATE_JARS}/${name}.jar`), mode: '0644' }];
    }),
  );
}

function applicationsAmong(
  jars: InstalledArtifact[],
  facts: Facts,
  { libraries, classPaths }: Libraries,
): Application[] {
  return jars.flatMap((artifact) => {
    const manifest = launchingManifest(artifact, facts);
    const launch = manifest && launchOf(manifest);
    const isNeeded = (other?: Coordinates): boolean =>
      classPaths.get(artifact)?.some((needed) => sameArtifact(other, needed)) ?? true;
    const siblings = jars.filter(
      (other) => other !== artifact && (other.pom === artifact.pom || isNeeded(other.pom)),
    );
    return launch ? { artifact, ...launch, siblings, libraries: libraries.filter(isNeeded) } : [];
  });
}

export async function contentsOf(facts: Facts): Promise<Contents> {
  const artifacts = planArtifacts(facts);
  const jars = artifacts.filter(({ extension }) => extension === 'jar');
  const found = await findLibraries(facts, artifacts);
  const { libraries } = found;
  const applications = applicationsAmong(jars, facts, found);
  const inUse = new Set(applications.flatMap(({ artifact, siblings }) => [artifact, ...siblings]));
  const isApplication =
    (inUse.size > 0 && inUse.size >= jars.length / 2) ||
    applications.some(({ artifact }) => artifact.pom?.artifactId === facts.name);
  // An application should run even where its dependencies are not packaged; a library must share them.
  const dependencies = facts.choices.dependencies ?? (isApplication ? 'bundled' : 'system');
  const bundled = libraries.filter(
    ({ source, isEmbedded }) => dependencies === 'bundled' && source && !isEmbedded,
  );
  const carried = libraries.filter((library) => library.isEmbedded || bundled.includes(library));
  return {
    facts,
    artifacts,
    jars,
    applications,
    isApplication,
    dependencies,
    others: otherFiles(facts),
    privateJars: bundledFiles(bundled),
    libraries,
    carried,
    fromSystem: libraries.filter((library) => !carried.includes(library) && isNameable(library)),
  };
}
