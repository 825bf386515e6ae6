// The package model: what the RPMs hold, provide and need, in no distribution's spelling yet.
import { basename, extname } from 'node:path';
import { needsDesktop, SHARED_OBJECT } from '../java/jar.js';
import { majorVersion } from '../java/jdk.js';
import { joinLicenses } from '../java/licenses.js';
import { plainFileName } from '../project/names.js';
import { parentOf } from '../snapshots/tree.js';
import { distinct } from '../system/text.js';
import { type InstalledArtifact, planArtifacts, uniqueNamer } from './artifacts.js';
import { packagesCalledBy } from './build-requires.js';
import type { Facts } from './facts.js';
import { findLibraries, type Library } from './libraries.js';
import { isNameable, metadataXml, mvnName, providedNames, runtimeNames } from './maven-metadata.js';
import { notesOn } from './notes.js';
import { toRpmVersion } from './version.js';

export interface InstalledFile {
  source: string;
  target: string;
  mode: '0644' | '0755';
}

export interface Launcher {
  /** The command's name. */
  program: string;
  mainClass: string;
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

export interface PackageModel {
  facts: Facts;
  artifacts: InstalledArtifact[];
  libraries: Library[];
  dependencies: 'system' | 'bundled';
  /** Covers what is bundled too. */
  license: string;
  isNoarch: boolean;
  /** The JDK of the dry run. */
  jdkVersion?: number;
  buildRequires: string[];
  parts: Part[];
  javadoc: { source: string; target: string }[];
  /** What the packager should know about it. */
  notes: string[];
}

export const NATIVE_FOLDER = '%{_libdir}/%{name}';
const PRIVATE_JARS = '%{_datadir}/%{name}/lib';

export const partName = (suffix: string): string => (suffix ? `%{name}-${suffix}` : '%{name}');

function mainClassOf({ jar, source, extension }: InstalledArtifact, { fatJars }: Facts): string | undefined {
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

function bundledProvide({ artifactId, version }: Library): string {
  const rpmVersion = toRpmVersion(version);
  return `bundled(${plainFileName(artifactId)})${rpmVersion ? ` = ${rpmVersion}` : ''}`;
}

function javadocOf({ javadocFolders, poms }: Facts): PackageModel['javadoc'] {
  const target = '%{_javadocdir}/%{name}';
  const aggregate = javadocFolders.find(
    (folder) => poms[0] && folder.startsWith(`${parentOf(poms[0].path)}/target/`),
  );
  const folders = aggregate ? [aggregate] : javadocFolders;
  const unique = uniqueNamer();
  const moduleName = (folder: string): string =>
    plainFileName(basename(folder.replace(/\/(target|build)\/.*/, '')));
  return folders.map((source) => ({
    source,
    target: folders.length === 1 ? target : unique(`${target}/${moduleName(source)}`),
  }));
}

export async function buildModel(facts: Facts): Promise<PackageModel> {
  const { choices, recording, fields } = facts;
  const artifacts = planArtifacts(facts);
  const applications = artifacts.filter((artifact) => mainClassOf(artifact, facts));
  // An application should run even where its dependencies are not packaged; a library must share them.
  const dependencies = choices.dependencies ?? (applications.length > 0 ? 'bundled' : 'system');
  const libraries = await findLibraries(facts, artifacts);
  const bundled = libraries.filter(
    ({ source, isEmbedded }) => dependencies === 'bundled' && source && !isEmbedded,
  );
  const carried = libraries.filter((library) => library.isEmbedded || bundled.includes(library));
  const fromSystem = libraries.filter((library) => !carried.includes(library) && isNameable(library));
  const isCarried = ({ groupId, artifactId }: { groupId: string; artifactId: string }): boolean =>
    carried.some((library) => library.artifactId === artifactId && [groupId, ''].includes(library.groupId));
  const privateJars = bundledFiles(bundled);
  const others = otherFiles(facts);
  const jars = artifacts.filter(({ extension }) => extension === 'jar');

  function requirementsOf(artifact: InstalledArtifact): string[] {
    // A WAR brings its own libraries.
    const declared =
      artifact.extension === 'jar' ? runtimeNames(artifact).filter((name) => !isCarried(name)) : [];
    const found =
      artifact.extension === 'jar' &&
      (applications.includes(artifact) || (artifact.dependencies.length === 0 && !artifact.pom))
        ? fromSystem
        : [];
    return [...declared, ...found.map((library) => ({ ...library, version: undefined }))].flatMap((name) => {
      const own = artifacts.find(
        ({ coordinates }) =>
          coordinates?.groupId === name.groupId && coordinates.artifactId === name.artifactId,
      );
      if (!own) return mvnName(name);
      return own.subpackage === artifact.subpackage
        ? []
        : `${partName(own.subpackage)} = %{version}-%{release}`;
    });
  }

  function launcherOf(artifact: InstalledArtifact): Launcher {
    const stem = basename(artifact.target, extname(artifact.target));
    return {
      program: applications.length === 1 ? '%{name}' : stem,
      mainClass: mainClassOf(artifact, facts)!,
      classPath: [artifact, ...jars.filter((other) => other !== artifact), ...privateJars].map(
        ({ target }) => target,
      ),
      systemJars: fromSystem.map(({ groupId, artifactId }) => `${groupId}:${artifactId}`),
    };
  }

  function partOf(suffix: string): Part {
    const held = artifacts.filter(({ subpackage }) => subpackage === suffix);
    const described = held.filter(({ coordinates }) => coordinates);
    const bytecode = held.flatMap(({ jar }) => jar ?? []);
    const isMain = suffix === '';
    const eeApis = isMain ? (choices.eeApis ?? []) : [];
    const versionOf = ({ coordinates }: InstalledArtifact): string => {
      const version = toRpmVersion(coordinates!.version);
      return version === undefined || version === fields.version.value ? '%{version}' : version;
    };
    const siblings =
      isMain && held.every(({ jar }) => !jar)
        ? distinct(artifacts.map(({ subpackage }) => subpackage)).filter(Boolean)
        : [];
    const needsMain = !isMain && bytecode.length > 0 && privateJars.length + others.length > 0;
    const javaVersions = bytecode.flatMap(({ javaVersion }) => javaVersion ?? []);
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
      launchers: applications.filter(({ subpackage }) => subpackage === suffix).map(launcherOf),
      metadata:
        described.length > 0
          ? metadataXml(described, (name) => !isCarried(name), choices.compatVersions)
          : undefined,
      provides: distinct([
        ...described.flatMap((artifact) =>
          providedNames(artifact, choices.compatVersions).map((name) => `${name} = ${versionOf(artifact)}`),
        ),
        ...(isMain ? carried.map(bundledProvide) : []),
        ...eeApis,
      ]),
      requires: distinct([
        ...held.flatMap(requirementsOf),
        ...[...siblings, ...(needsMain ? [''] : [])].map(
          (other) => `${partName(other)} = %{version}-%{release}`,
        ),
      ]),
      java:
        bytecode.length > 0
          ? {
              version: javaVersions.length > 0 ? Math.max(...javaVersions) : undefined,
              needsDesktop: bytecode.some(needsDesktop),
            }
          : undefined,
    };
  }

  const isNative =
    others.some(({ source }) => SHARED_OBJECT.test(source)) ||
    jars.some(({ jar }) => jar!.holdsSharedObjects);
  return {
    facts,
    artifacts,
    libraries,
    dependencies,
    license: joinLicenses([fields.license.value, ...carried.flatMap(({ license }) => license ?? [])], 'AND'),
    isNoarch: !isNative,
    jdkVersion: recording.javaVersion ? majorVersion(recording.javaVersion) : undefined,
    buildRequires: distinct([
      ...packagesCalledBy(recording),
      ...(others.some(({ mode }) => mode === '0755') ? ['gcc'] : []),
      ...(choices.buildRequires ?? []),
    ]),
    parts: distinct(['', ...artifacts.map(({ subpackage }) => subpackage)]).map(partOf),
    javadoc: javadocOf(facts),
    notes: notesOn(facts, artifacts.length + others.length, carried),
  };
}
