// All that a package installs, before it is shared out among subpackages.
import { basename } from 'node:path';
import { SHARED_OBJECT } from '../java/jar.js';
import { plainFileName } from '../project/names.js';
import { parentOf } from '../snapshots/tree.js';
import { type InstalledArtifact, uniqueNamer } from './artifacts.js';
import type { Facts } from './facts.js';
import type { Library } from './libraries.js';
import { isNameable } from './maven-metadata.js';

export interface InstalledFile {
  source: string;
  target: string;
  mode: '0644' | '0755';
}

export interface Contents {
  facts: Facts;
  artifacts: InstalledArtifact[];
  jars: InstalledArtifact[];
  /** The jars with a main class. */
  applications: InstalledArtifact[];
  /** Produced files that are no artifacts. */
  others: InstalledFile[];
  privateJars: InstalledFile[];
  /** Libraries that travel in the package, as private jars or shaded; and those that do not. */
  carried: Library[];
  fromSystem: Library[];
}

export const NATIVE_FOLDER = '%{_libdir}/%{name}';
const PRIVATE_JARS = '%{_datadir}/%{name}/lib';

export function mainClassOf(
  { jar, source, extension }: InstalledArtifact,
  { fatJars }: Facts,
): string | undefined {
  const manifests = [
    jar,
    ...fatJars.filter(({ path }) => parentOf(path) === parentOf(source)).map((fat) => fat.jar),
  ];
  const mainClass = manifests
    .map((candidate) => candidate?.manifest.get('main-class'))
    .find(Boolean)
    ?.replaceAll('/', '.');
  return extension === 'jar' && /^[\p{L}\p{N}_.$]+$/u.test(mainClass ?? '') ? mainClass : undefined;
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

function bundledFiles(libraries: Library[]): InstalledFile[] {
  const unique = uniqueNamer();
  return libraries.map(({ source, artifactId, classifier }) => ({
    source: source!,
    target: unique(
      `${PRIVATE_JARS}/${plainFileName(classifier ? `${artifactId}-${classifier}` : artifactId)}.jar`,
    ),
    mode: '0644',
  }));
}

export function contentsOf(
  facts: Facts,
  artifacts: InstalledArtifact[],
  libraries: Library[],
  bundles: boolean,
): Contents {
  const bundled = libraries.filter(({ source, isEmbedded }) => bundles && source && !isEmbedded);
  const carried = libraries.filter((library) => library.isEmbedded || bundled.includes(library));
  return {
    facts,
    artifacts,
    jars: artifacts.filter(({ extension }) => extension === 'jar'),
    applications: artifacts.filter((artifact) => mainClassOf(artifact, facts)),
    others: otherFiles(facts),
    privateJars: bundledFiles(bundled),
    carried,
    fromSystem: libraries.filter((library) => !carried.includes(library) && isNameable(library)),
  };
}
