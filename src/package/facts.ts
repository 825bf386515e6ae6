import { basename } from 'node:path';
import { filesBelow } from '../git/tree.js';
import { artifactAt, sameArtifact } from '../java/coordinates.js';
import { emptyJar, type Jar, readJar } from '../java/jar.js';
import { type EffectivePom, PomReader } from '../java/pom-reader.js';
import { packageFolder } from '../project/layout.js';
import type { ProjectFiles } from '../project/project-files.js';
import type { Choices } from '../project/settings.js';
import { bypassesMaven } from '../recording/calls.js';
import type { Recording } from '../recording/recording.js';
import { findOrigin } from '../sources/origin.js';
import { Problem } from '../system/errors.js';
import { isBelow, parentOf } from '../system/paths.js';
import { sourceRoot } from '../tools/detect.js';
import { type Fields, resolveFields } from './fields.js';
import {
  chooseProduced,
  FAT_JAR,
  findFatJars,
  findJavadoc,
  type ProducedFile,
  type ProducedJar,
} from './produced.js';
import { readReducedPoms, type ReducedPom } from './shading.js';
import * as upstream from './upstream.js';

/** Everything known about a package, before any distribution's rules are applied. */
export interface Facts {
  name: string;
  files: ProjectFiles;
  choices: Choices;
  recording: Recording;
  reader: PomReader;
  /** False where another tool built it, so that Maven's conventions say nothing of its files. */
  isMavenBuild: boolean;
  /** The main POM first. */
  poms: EffectivePom[];
  /** What the shade plugin left of a module's POM, which is the one that Maven would install. */
  reducedPoms: Map<EffectivePom, ReducedPom>;
  statements: upstream.Statement[];
  fields: Fields;
  produced: ProducedFile[];
  /** The jars and WARs to install. */
  jars: ProducedJar[];
  /** Left out, but their manifests may name the main class. */
  fatJars: ProducedJar[];
  javadocFolders: string[];
  licenseFiles: string[];
  docFiles: string[];
}

/** Blobs that the build did not make. What it installed into the kit itself is its own. */
function foreignBlobs({ tree }: ProjectFiles, name: string, poms: EffectivePom[]): Set<string> {
  const foreign = new Set<string>();
  for (const [path, { oid }] of tree) {
    const artifact = artifactAt(path);
    const isOwn = artifact && poms.some((pom) => sameArtifact(pom, artifact));
    if (
      (isBelow('kit', path) && !isOwn && !isBelow('kit/ivy/local', path)) ||
      isBelow(packageFolder(name), path)
    )
      foreign.add(oid);
  }
  return foreign;
}

async function readJars(
  files: ProjectFiles,
  produced: ProducedFile[],
  bytecode: boolean,
): Promise<ProducedJar[]> {
  const jars: ProducedJar[] = [];
  for (const file of produced.filter(({ path }) => /\.[jwe]ar$/.test(path))) {
    // An imported recording knows only names.
    if (file.oid && !files.store.holds(file.oid)) {
      throw new Problem(`Git no longer has ${file.path} as the dry run produced it.`, [
        'Record the build again with `gjp dry-run`.',
      ]);
    }
    // Whatever the packager's build calls a jar is installed, readable or not.
    const read = (blob: Buffer | string): Promise<Jar | undefined> =>
      readJar(blob, file.path, { bytecode }).catch(() => undefined);
    const jar = file.oid ? await files.store.withBlob(file.oid, read) : undefined;
    jars.push({ ...file, jar: jar ?? emptyJar() });
  }
  return jars;
}

export async function gatherFacts(
  files: ProjectFiles,
  name: string,
  recording: Recording,
  choices: Choices,
): Promise<Facts> {
  const folder = packageFolder(name);
  const pomPath = upstream.findPom(files, name, recording, choices.pom);
  const reader = new PomReader(files, await upstream.buildContext(files, recording, pomPath));
  const poms = pomPath === undefined ? [] : await reader.readWithModules(pomPath);

  const isMavenBuild = !bypassesMaven(recording);
  const around = {
    folder,
    foreign: foreignBlobs(files, name, poms),
    modules: isMavenBuild ? poms : [],
  };
  const byName = chooseProduced(recording.produced, choices.filter, around);
  const candidates = await readJars(
    files,
    byName.filter(({ isInstalled }) => isInstalled),
    true,
  );
  const produced = chooseProduced(recording.produced, choices.filter, {
    ...around,
    fat: findFatJars(candidates),
  });
  const jars = candidates.filter((jar) =>
    produced.some(({ path, isInstalled }) => isInstalled && path === jar.path),
  );
  const fatJars = await readJars(
    files,
    produced.filter(({ reason, isInstalled }) => reason === FAT_JAR && !isInstalled),
    false,
  );

  const root = sourceRoot(files.project, name);
  const atTop = (fileName: RegExp): string[] => {
    const found = filesBelow(files.tree, folder).filter(
      (path) => fileName.test(basename(path)) && files.tree.get(path)!.kind === 'file',
    );
    const levels = [root, parentOf(pomPath ?? '')].map((level) =>
      found.filter((path) => parentOf(path) === level),
    );
    return levels.find((level) => level.length > 0) ?? [];
  };
  const licenseFiles = atTop(upstream.LICENSE_FILE);
  const statements = [
    ...poms.slice(0, 1).map((pom) => upstream.statementOfPom(pom)),
    ...(poms.length > 0 ? [] : await upstream.statementOfIvy(files, name)),
    ...(await upstream.statementOfGradle(files, name)),
    ...jars.slice(0, 1).flatMap(upstream.statementsOfJar),
    ...(await upstream.statementsOfFolder(files, root, licenseFiles)),
    ...upstream.statementOfRelease((await findOrigin(files.project, name))?.release),
  ];
  return {
    name,
    files,
    choices,
    recording,
    reader,
    isMavenBuild,
    poms,
    reducedPoms: await readReducedPoms(files, name, recording, poms),
    statements,
    produced,
    jars,
    fatJars,
    licenseFiles,
    fields: resolveFields(name, statements, choices.fields),
    javadocFolders: findJavadoc(recording.produced, folder),
    docFiles: atTop(upstream.DOC_FILE),
  };
}
