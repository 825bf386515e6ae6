import { diffTrees, type Tree } from '../git/tree.js';
import { findJdk, installedJdkAt, type Jdk } from '../java/jdk.js';
import { isKitSpec } from '../kit/content.js';
import { putAmendment } from '../project/choices.js';
import { packageFolder, packageOf, type Project } from '../project/layout.js';
import { Snapshots } from '../project/snapshots.js';
import { putGathering } from '../project/state.js';
import { SERIES, tagName } from '../project/tags.js';
import { Transaction } from '../project/transaction.js';
import { commandsByPackage, doesWork } from '../recording/attribution.js';
import type { RecordedCommand } from '../recording/command.js';
import { type DryRun, dryRunsFolder, requireOpenDryRun } from '../recording/dry-run.js';
import { SETS_JDK, withoutJdkPaths } from '../recording/jdk-commands.js';
import { restoreNestedGits } from '../recording/nested-git.js';
import { rememberJdk } from '../recording/package-jdk.js';
import { recordProduced } from '../recording/produced.js';
import { findRecording, type Recording, recordingPath } from '../recording/recording.js';
import {
  collectCommands,
  type Commands,
  COMMANDS_FILE,
  completeGjpSnapshot,
  type Effects,
  effectsOf,
  isSourcePath,
} from '../recording/review.js';
import {
  decideSecrets,
  type SecretChoice,
  secretsKeptBefore,
  secretsOfBuild,
  type WithoutSecrets,
  withoutSecrets,
} from '../recording/secret-commands.js';
import { secretFileFilter } from '../recording/secret-files.js';
import { wasScripted } from '../recording/shell.js';
import { PREBUILT } from '../sources/edits.js';
import { type FileChange, stateOf, unlessFolder } from '../sources/file-state.js';
import { digestSources, sourcesOf } from '../sources/source-tree.js';
import { isAtOrBelow, parentOf } from '../system/paths.js';
import { distinct } from '../system/text.js';
import type { Work } from '../system/work.js';
import { isLitter, TOOLS } from '../tools/tools.js';
import { putEditsAsPatch } from './keep-patches.js';

export interface Finished extends Commands, Effects {
  number: number;
  packages: string[];
  /** Of the JDKs that built them. */
  javaVersions: string[];
  /** The tag under which the files are kept as the dry run left them. */
  changesTag: string;
  /** Where files that hold a secret were put, outside git. */
  withheld: string[];
}

const storable = (command: RecordedCommand): RecordedCommand => ({ ...command, jdk: undefined });

interface Closing {
  transaction: Transaction;
  started: Tree;
  /** The commit that holds the files as the dry run left them. */
  changed: string;
  withheld: string[];
}

async function commitChanges(
  kind: string,
  project: Project,
  dryRun: DryRun,
  { commands, omitted }: WithoutSecrets,
  work: Work,
): Promise<Closing> {
  const started = await new Snapshots(project).read(dryRun.commit);
  const secret = await secretFileFilter(project, started, omitted);
  const transaction = await Transaction.open(
    kind,
    project,
    work,
    (path, size) => isLitter(path) || secret(path, size),
  );
  await completeGjpSnapshot(transaction.snapshots, dryRun, started, transaction.found);
  const withheld: string[] = [];
  for (const path of transaction.found.refused.toSorted()) {
    if (isLitter(path)) transaction.removeUntracked(project.path(path));
    else withheld.push(transaction.setAside(path));
  }
  await transaction.putJson(COMMANDS_FILE, commands.map(storable));
  const changed = await transaction.commitBase(`Keep what dry run ${dryRun.number} changed`);
  transaction.tree.delete(COMMANDS_FILE);
  transaction.removeUntracked(dryRunsFolder(project));
  return { transaction, started, changed, withheld };
}

function restore(
  { transaction, started }: Closing,
  dryRun: DryRun,
  isRestored: (path: string) => boolean,
): void {
  for (const path of transaction.tree.keys()) if (isRestored(path)) transaction.tree.delete(path);
  for (const [path, entry] of started) if (isRestored(path)) transaction.tree.set(path, entry);
  for (const path of transaction.found.specials.filter(isRestored))
    transaction.removeUntracked(transaction.project.path(path));
  restoreNestedGits(transaction, dryRun, isRestored);
}

/** Changed and deleted sources, and new ones that lie among the old and so are no product of the build. */
function editsOf(started: Tree, left: Tree, name: string): FileChange[] {
  const folder = packageFolder(name);
  return diffTrees(sourcesOf(started, name), sourcesOf(left, name))
    .filter(
      ({ path, from }) =>
        !PREBUILT.test(path) &&
        (from !== undefined || (path.endsWith('.java') && started.has(parentOf(path)))),
    )
    .map(({ path, from, to }) => ({
      path: path.slice(folder.length + 1),
      from: unlessFolder(from && stateOf(from)),
      to: unlessFolder(to && stateOf(to)),
    }))
    .filter(({ from, to }) => from !== to);
}

/** The JDK that built a package. One that its commands exported becomes the package's choice. */
async function noteJdk(
  transaction: Transaction,
  name: string,
  used: RecordedCommand['jdk'],
): Promise<Jdk | undefined> {
  const jdk = installedJdkAt(used?.home);
  if (!jdk) return findJdk();
  rememberJdk(transaction.project, jdk);
  if (used?.isExported) await putAmendment(transaction, { packages: { [name]: { jdk: jdk.release } } });
  return jdk;
}

/** Puts src/ back, keeps the kit's growth, and notes the commands and the produced files of each package. */
export async function finishDryRun(
  project: Project,
  work: Work,
  chosen?: RecordedCommand[],
  secrets?: SecretChoice,
): Promise<Finished> {
  const dryRun = await requireOpenDryRun(project);
  const collected = await collectCommands(project, dryRun);
  const isUnattended =
    wasScripted(dryRun) &&
    [...collected.commands, ...(chosen ?? [])].every(({ ticked, reason }) => ticked || reason === SETS_JDK);
  const typed = (chosen ?? collected.commands).map(withoutJdkPaths);
  const cleaned = withoutSecrets(
    typed,
    decideSecrets(secretsOfBuild(typed), await secretsKeptBefore(project), secrets),
  );
  const closing = await commitChanges('finish', project, dryRun, cleaned, work);
  const [{ transaction, started, withheld }, { commands }] = [closing, cleaned];
  const effects = effectsOf(started, { ...transaction.found, tree: transaction.tree });
  const left = new Map(transaction.tree);
  restore(closing, dryRun, isSourcePath);
  for (const tool of TOOLS) await tool.afterRecording?.(transaction);

  const names = [...started].flatMap(([path, { kind }]) =>
    kind === 'folder' && /^src\/[^/]+$/.test(path) ? [packageOf(path)!] : [],
  );
  const byPackage = commandsByPackage(commands, effects.produced, names);
  const jdks: Record<string, Jdk | undefined> = {};
  for (const [name, own] of byPackage) {
    const earlier = await findRecording(project, name);
    // One that only filled the kit must not wipe the build that was recorded before.
    if (
      earlier &&
      Object.keys(earlier.produced).length > 0 &&
      !effects.produced.some((path) => packageOf(path) === name)
    ) {
      byPackage.delete(name);
      continue;
    }
    const used = own.findLast(doesWork)?.jdk ?? collected.commands.at(-1)?.jdk;
    jdks[name] = await noteJdk(transaction, name, used);
    const recording: Recording = {
      dryRun: dryRun.number,
      finishedAt: new Date().toISOString(),
      javaVersion: jdks[name]?.version,
      sources: digestSources(transaction.tree, name),
      // A run of a hand-written build.sh may have gone unseen.
      commands: earlier && !own.some(({ ticked }) => ticked) ? earlier.commands : own.map(storable),
      edits: editsOf(started, left, name),
      isUnattended,
      ...recordProduced(started, left, name),
    };
    await transaction.putJson(recordingPath(name), recording);
    // After any other dry run the packager may still want to make and name the patch. Generating does it at the latest.
    if (wasScripted(dryRun)) await putEditsAsPatch(transaction, name);
  }

  const changesTag = tagName(SERIES.changed, dryRun.number);
  await transaction.tag(changesTag, closing.changed);
  await putGathering(transaction, false);
  await transaction.apply(`Finish dry run ${dryRun.number}`, {
    tag: tagName(SERIES.finished, dryRun.number),
  });
  const { mayLackCommands } = collected;
  return {
    ...effects,
    number: dryRun.number,
    packages: [...byPackage.keys()],
    commands: commands.map(storable),
    javaVersions: distinct(Object.values(jdks).flatMap((jdk) => jdk?.version ?? [])),
    mayLackCommands,
    changesTag,
    withheld,
  };
}

export interface Aborting {
  /** The kit stays as the build left it, for the next attempt. */
  keepsDownloads?: boolean;
}

/** Puts back src/ and the kit. What the dry run did stays in git's history. */
export async function abortDryRun(
  project: Project,
  work: Work,
  { keepsDownloads = false }: Aborting = {},
): Promise<{ number: number; changedSources: string[]; commit: string }> {
  const dryRun = await requireOpenDryRun(project);
  const { commands } = await collectCommands(project, dryRun);
  const closing = await commitChanges('abort', project, dryRun, withoutSecrets(commands, []), work);
  const { transaction } = closing;
  const { changedSources } = effectsOf(closing.started, transaction.found);
  restore(
    closing,
    dryRun,
    (path) => isSourcePath(path) || (!keepsDownloads && isAtOrBelow('kit', path) && !isKitSpec(path)),
  );
  await transaction.untag(tagName(SERIES.started, dryRun.number));
  await transaction.apply(`Abort dry run ${dryRun.number}`);
  return { number: dryRun.number, changedSources, commit: closing.changed };
}
