// The main package and its subpackages: what each holds, provides and requires.
import { basename, extname } from 'node:path';
import { type ArtifactName, sameArtifact } from '../java/coordinates.js';
import { type Jar, needsDesktop } from '../java/jar.js';
import type { Launch } from '../java/launch.js';
import { plainFileName } from '../project/names.js';
import { distinct } from '../system/text.js';
import type { InstalledArtifact } from './artifacts.js';
import type { Application, Contents, InstalledFile } from './contents.js';
import type { Facts } from './facts.js';
import type { Library } from './libraries.js';
import { metadataXml, mvnName, providedNames, runtimeNames } from './maven-metadata.js';
import { toRpmVersion } from './version.js';

export interface Launcher extends Launch {
  /** The command's name. */
  program: string;
  /** Our own jars and the bundled ones, on the user's system. */
  classPath: string[];
  /** The distribution's, as "group:artifact". */
  systemJars: string[];
}

/** The main package or a subpackage. */
export interface Part {
  /** The part after "NAME-"; empty for the main package. */
  suffix: string;
  files: InstalledFile[];
  links: { path: string; target: string }[];
  launchers: Launcher[];
  /** XMvn's, where it has artifacts with coordinates. */
  metadata?: string;
  provides: string[];
  requires: string[];
  java?: { version?: number; needsDesktop: boolean };
}

export const partName = (suffix: string): string => (suffix ? `%{name}-${suffix}` : '%{name}');

const sameRelease = (suffix: string): string => `${partName(suffix)} = %{version}-%{release}`;

function bundledProvide({ artifactId, version }: Library): string {
  const rpmVersion = toRpmVersion(version);
  return `bundled(${plainFileName(artifactId)})${rpmVersion ? ` = ${rpmVersion}` : ''}`;
}

function isCarried({ groupId, artifactId }: ArtifactName, { carried }: Contents): boolean {
  return carried.some(
    (library) => library.artifactId === artifactId && [groupId, ''].includes(library.groupId),
  );
}

function requirementsOf(artifact: InstalledArtifact, contents: Contents): string[] {
  // A WAR brings its own libraries.
  if (artifact.extension !== 'jar') return [];
  const { artifacts, applications, fromSystem } = contents;
  const declared = runtimeNames(artifact).filter((name) => !isCarried(name, contents));
  const isUndeclared = artifact.dependencies.length === 0 && !artifact.pom;
  const launched = applications.find((application) => application.artifact === artifact)?.libraries ?? [];
  const found = fromSystem.filter((library) => isUndeclared || launched.includes(library));
  return [...declared, ...found.map((library) => ({ ...library, version: undefined }))].flatMap((name) => {
    const own = artifacts.find(({ coordinates }) => sameArtifact(coordinates, name));
    if (!own) return mvnName(name);
    return own.subpackage === artifact.subpackage ? [] : sameRelease(own.subpackage);
  });
}

/** A main package with no jar stands for all the parts; a part with one needs the files that they share. */
function partsRequired(
  suffix: string,
  hasJars: boolean,
  { artifacts, privateJars, others }: Contents,
): string[] {
  if (suffix === '') return hasJars ? [] : artifacts.map(({ subpackage }) => subpackage).filter(Boolean);
  return hasJars && privateJars.size + others.length > 0 ? [''] : [];
}

function providesOf(artifact: InstalledArtifact, { choices, fields }: Facts): string[] {
  const version = toRpmVersion(artifact.coordinates!.version);
  const shown = version === undefined || version === fields.version.value ? '%{version}' : version;
  return providedNames(artifact, choices.compatVersions).map((name) => `${name} = ${shown}`);
}

function launcherOf(
  { artifact, mainClass, javaOptions, siblings, libraries }: Application,
  contents: Contents,
): Launcher {
  const { applications, isApplication, privateJars, fromSystem } = contents;
  const copies = libraries.flatMap((library) => privateJars.get(library) ?? []);
  return {
    program:
      isApplication && applications.length === 1
        ? '%{name}'
        : basename(artifact.target, extname(artifact.target)),
    mainClass,
    javaOptions,
    classPath: [artifact, ...siblings, ...copies].map(({ target }) => target),
    systemJars: libraries
      .filter((library) => fromSystem.includes(library))
      .map(({ groupId, artifactId }) => `${groupId}:${artifactId}`),
  };
}

function javaFor(bytecode: Jar[]): Part['java'] {
  if (bytecode.length === 0) return undefined;
  const versions = bytecode.flatMap(({ javaVersion }) => javaVersion ?? []);
  return {
    version: versions.length > 0 ? Math.max(...versions) : undefined,
    needsDesktop: bytecode.some(needsDesktop),
  };
}

function partOf(suffix: string, contents: Contents): Part {
  const { facts, artifacts, jars, applications, others, carried } = contents;
  const privateJars = [...contents.privateJars.values()];
  const held = artifacts.filter(({ subpackage }) => subpackage === suffix);
  const described = held.filter(({ coordinates }) => coordinates);
  const bytecode = held.flatMap(({ jar }) => jar ?? []);
  const isMain = suffix === '';
  const eeApis = isMain ? (facts.choices.eeApis ?? []) : [];
  return {
    suffix,
    files: [
      ...held.map(({ source, target }): InstalledFile => ({ source, target, mode: '0644' })),
      ...(isMain ? [...others, ...privateJars] : []),
    ],
    links: [
      ...held.flatMap(({ target, links }) => links.map((path) => ({ path, target }))),
      ...eeApis.flatMap((api) =>
        [...jars, ...privateJars].map(({ target }) => ({
          path: `%{_javadir}/${api}/${basename(target)}`,
          target,
        })),
      ),
    ],
    launchers: applications
      .filter(({ artifact }) => held.includes(artifact))
      .map((application) => launcherOf(application, contents)),
    metadata:
      described.length > 0
        ? metadataXml(described, (name) => !isCarried(name, contents), facts.choices.compatVersions)
        : undefined,
    provides: distinct([
      ...described.flatMap((artifact) => providesOf(artifact, facts)),
      ...(isMain ? carried.map(bundledProvide) : []),
      ...eeApis,
    ]),
    requires: distinct([
      ...held.flatMap((artifact) => requirementsOf(artifact, contents)),
      ...partsRequired(suffix, bytecode.length > 0, contents).map(sameRelease),
    ]),
    java: javaFor(bytecode),
  };
}

/** The main package first. */
export function planParts(contents: Contents): Part[] {
  return distinct(['', ...contents.artifacts.map(({ subpackage }) => subpackage)]).map((suffix) =>
    partOf(suffix, contents),
  );
}
