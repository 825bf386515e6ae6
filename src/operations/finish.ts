import { diffTrees, type Tree } from '../git/tree.js';
import { findJdk } from '../java/jdk.js';
import { isKitSpec } from '../kit/content.js';
import { packageFolder, packageOf, type Project } from '../project/layout.js';
import { Snapshots } from '../project/snapshots.js';
import { putGathering } from '../project/state.js';
import { SERIES, tagName } from '../project/tags.js';
import { Transaction } from '../project/transaction.js';
import { commandsByPackage } from '../recording/attribution.js';
import type { RecordedCommand } from '../recording/command.js';
import { type DryRun, dryRunsFolder, requireOpenDryRun } from '../recording/dry-run.js';
import { restoreNestedGits } from '../recording/nested-git.js';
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
import { secretHolder } from '../recording/secret-files.js';
import { HOLDS_SECRET } from '../recording/secrets.js';
import { wasScripted } from '../recording/shell.js';
import { PREBUILT } from '../sources/edits.js';
import { type FileChange, stateOf, unlessFolder } from '../sources/file-state.js';
import { digestSources, sourcesOf } from '../sources/source-tree.js';
import { isAtOrBelow, parentOf } from '../system/paths.js';
import type { Work } from '../system/work.js';
import { isLitter, TOOLS } from '../tools/tools.js';

export interface Finished extends Commands, Effects {
  number: number;
  packages: string[];
  /** The tag under which the files are kept as the dry run left them. */
  changesTag: string;
  /** Where files that hold a secret were put, outside git. */
  withheld: string[];
}

interface Closing {
  transaction: Transaction;
  started: Tree;
  /** The commit that holds the files as the dry run left them. */
  changed: string;
  /** Safe to store. */
  commands: RecordedCommand[];
  withheld: string[];
}

async function commitChanges(
  kind: string,
  project: Project,
  dryRun: DryRun,
  commands: RecordedCommand[],
  work: Work,
): Promise<Closing> {
  const started = await new Snapshots(project).read(dryRun.commit);
  const secret = await secretHolder(project, started, commands);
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
  const stored = commands.map((command) =>
    command.reason === HOLDS_SECRET && !command.ticked ? { ...command, text: '' } : command,
  );
  await transaction.putJson(COMMANDS_FILE, stored);
  const changed = await transaction.commitBase(`Keep what dry run ${dryRun.number} changed`);
  transaction.tree.delete(COMMANDS_FILE);
  transaction.removeUntracked(dryRunsFolder(project));
  return { transaction, started, changed, commands: stored, withheld };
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

/** Puts src/ back, keeps the kit's growth, and notes the commands and the produced files of each package. */
export async function finishDryRun(
  project: Project,
  work: Work,
  chosen?: RecordedCommand[],
): Promise<Finished> {
  const dryRun = await requireOpenDryRun(project);
  const collected = await collectCommands(project, dryRun);
  const isUnattended =
    wasScripted(dryRun) && [...collected.commands, ...(chosen ?? [])].every(({ ticked }) => ticked);
  const closing = await commitChanges('finish', project, dryRun, chosen ?? collected.commands, work);
  const { transaction, started, commands, withheld } = closing;
  const effects = effectsOf(started, { ...transaction.found, tree: transaction.tree });
  const left = new Map(transaction.tree);
  restore(closing, dryRun, isSourcePath);
  for (const tool of TOOLS) await tool.afterRecording?.(transaction);

  const names = [...started].flatMap(([path, { kind }]) =>
    kind === 'folder' && /^src\/[^/]+$/.test(path) ? [packageOf(path)!] : [],
  );
  const byPackage = commandsByPackage(commands, effects.produced, names);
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
    const recording: Recording = {
      dryRun: dryRun.number,
      finishedAt: new Date().toISOString(),
      javaVersion: findJdk()?.version,
      sources: digestSources(transaction.tree, name),
      // A run of a hand-written build.sh may have gone unseen.
      commands: earlier && !own.some(({ ticked }) => ticked) ? earlier.commands : own,
      edits: editsOf(started, left, name),
      isUnattended,
      ...recordProduced(started, left, name),
    };
    await transaction.putJson(recordingPath(name), recording);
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
    commands,
    mayLackCommands,
    changesTag,
    withheld,
  };
}

/** Puts back src/ and the kit. What the dry run did stays in git's history. */
export async function abortDryRun(
  project: Project,
  work: Work,
): Promise<{ number: number; changedSources: string[]; commit: string }> {
  const dryRun = await requireOpenDryRun(project);
  const { commands } = await collectCommands(project, dryRun);
  const closing = await commitChanges('abort', project, dryRun, commands, work);
  const { transaction } = closing;
  const { changedSources } = effectsOf(closing.started, transaction.found);
  restore(closing, dryRun, (path) => isSourcePath(path) || (isAtOrBelow('kit', path) && !isKitSpec(path)));
  await transaction.untag(tagName(SERIES.started, dryRun.number));
  await transaction.apply(`Abort dry run ${dryRun.number}`);
  return { number: dryRun.number, changedSources, commit: closing.changed };
}
