import { findJdk } from '../java/jdk.js';
import { isKitSpec } from '../kit/content.js';
import { packageFolder, packageOf, type Project } from '../project/layout.js';
import { putGathering } from '../project/state.js';
import { Snapshots } from '../snapshots/snapshots.js';
import { Step } from '../snapshots/step.js';
import { SERIES, tagName } from '../snapshots/tags.js';
import { diffTrees, isAtOrBelow, parentOf, type Tree } from '../snapshots/tree.js';
import { PREBUILT } from '../sources/edits.js';
import { type FileChange, stateOf, unlessFolder } from '../sources/file-state.js';
import { isLitter, TOOLS } from '../tools/tools.js';
import type { Work } from '../work.js';
import { commandsByPackage } from './attribution.js';
import type { RecordedCommand } from './command.js';
import { type DryRun, dryRunsFolder, requireOpenDryRun } from './dry-run.js';
import { restoreNestedGits } from './nested-git.js';
import { digestSources, findRecording, type Recording, recordingPath, sourcesOf } from './recording.js';
import {
  collectCommands,
  type Commands,
  COMMANDS_FILE,
  completeGjpSnapshot,
  type Effects,
  effectsOf,
  isSourcePath,
} from './review.js';
import { secretHolder } from './secret-files.js';
import { HOLDS_SECRET } from './secrets.js';
import { wasScripted } from './shell.js';

export interface Finished extends Commands, Effects {
  number: number;
  packages: string[];
  /** The tag under which the files are kept as the dry run left them. */
  changesTag: string;
  /** Where files that hold a secret were put, outside git. */
  withheld: string[];
}

interface Closing {
  step: Step;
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
  const step = await Step.open(kind, project, work, (path, size) => isLitter(path) || secret(path, size));
  await completeGjpSnapshot(step.snapshots, dryRun, started, step.found);
  const withheld: string[] = [];
  for (const path of step.found.refused.toSorted()) {
    if (isLitter(path)) step.removeUntracked(project.path(path));
    else withheld.push(step.setAside(path));
  }
  const stored = commands.map((command) =>
    command.reason === HOLDS_SECRET && !command.ticked ? { ...command, text: '' } : command,
  );
  await step.putJson(COMMANDS_FILE, stored);
  const changed = await step.commitBase(`Keep what dry run ${dryRun.number} changed`);
  step.tree.delete(COMMANDS_FILE);
  step.removeUntracked(dryRunsFolder(project));
  return { step, started, changed, commands: stored, withheld };
}

function restore({ step, started }: Closing, dryRun: DryRun, isRestored: (path: string) => boolean): void {
  for (const path of step.tree.keys()) if (isRestored(path)) step.tree.delete(path);
  for (const [path, entry] of started) if (isRestored(path)) step.tree.set(path, entry);
  for (const path of step.found.specials.filter(isRestored)) step.removeUntracked(step.project.path(path));
  restoreNestedGits(step, dryRun, isRestored);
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
  const { step, started, commands, withheld } = closing;
  const effects = effectsOf(started, { ...step.found, tree: step.tree });
  const left = new Map(step.tree);
  restore(closing, dryRun, isSourcePath);
  for (const tool of TOOLS) await tool.afterRecording?.(step);

  const names = [...started].flatMap(([path, { kind }]) =>
    kind === 'folder' && /^src\/[^/]+$/.test(path) ? [packageOf(path)!] : [],
  );
  const byPackage = commandsByPackage(commands, effects.produced, names);
  for (const [name, own] of byPackage) {
    const produced = effects.produced.filter((path) => packageOf(path) === name && !path.endsWith('.class'));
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
      sources: digestSources(step.tree, name),
      // A run of a hand-written build.sh may have gone unseen.
      commands: earlier && !own.some(({ ticked }) => ticked) ? earlier.commands : own,
      edits: editsOf(started, left, name),
      isUnattended,
      produced: Object.fromEntries(
        produced.map((path) => [path.slice(packageFolder(name).length + 1), left.get(path)!.oid]),
      ),
    };
    await step.putJson(recordingPath(name), recording);
  }

  const changesTag = tagName(SERIES.changed, dryRun.number);
  await step.tag(changesTag, closing.changed);
  await putGathering(step, false);
  await step.end(`Finish dry run ${dryRun.number}`, { tag: tagName(SERIES.finished, dryRun.number) });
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
  const { step } = closing;
  const { changedSources } = effectsOf(closing.started, step.found);
  restore(closing, dryRun, (path) => isSourcePath(path) || (isAtOrBelow('kit', path) && !isKitSpec(path)));
  await step.untag(tagName(SERIES.started, dryRun.number));
  await step.end(`Abort dry run ${dryRun.number}`);
  return { number: dryRun.number, changedSources, commit: closing.changed };
}
