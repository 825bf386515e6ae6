// The package model: what the RPMs hold, provide and need, in no distribution's spelling yet.
import { basename } from 'node:path';
import { SHARED_OBJECT } from '../java/jar.js';
import { majorVersion } from '../java/jdk.js';
import { joinLicenses } from '../java/licenses.js';
import { plainFileName } from '../project/names.js';
import { parentOf } from '../system/paths.js';
import { distinct } from '../system/text.js';
import { type InstalledArtifact, uniqueNamer } from './artifacts.js';
import { packagesCalledBy } from './build-requires.js';
import { contentsOf } from './contents.js';
import type { Facts } from './facts.js';
import type { Library } from './libraries.js';
import { notesOn } from './notes.js';
import { type Part, planParts } from './parts.js';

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
  const contents = await contentsOf(facts);
  const { artifacts, libraries, dependencies, carried, others, jars } = contents;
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
    parts: planParts(contents),
    javadoc: javadocOf(facts),
    notes: notesOn(facts, artifacts.length + others.length, carried),
  };
}
