import type { Project } from '../project/layout.js';
import type { RecordedCommand } from '../recording/command.js';
import { findOpenDryRun, requireNoDryRun } from '../recording/dry-run.js';
import { runScript, type ScriptRun } from '../recording/shell.js';
import { Cancelled, EXIT } from '../system/errors.js';
import { readIfPresent } from '../system/files.js';
import { requireIsolation } from '../system/isolation.js';
import { uncancellable, type Work } from '../system/work.js';
import { BuildFailed } from './build-failed.js';
import { abortDryRun, finishDryRun, type Finished } from './finish.js';
import { startDryRun } from './start-dry-run.js';

export interface FinishedBuild extends Finished {
  /** The build's log, from the project's root. */
  log: string;
}

/** A whole dry run: finished when the script succeeds. When it fails, the dry run is aborted and `BuildFailed` thrown. */
export async function scriptedDryRun(
  project: Project,
  run: ScriptRun,
  work: Work,
  commands?: RecordedCommand[],
): Promise<FinishedBuild> {
  const open = await findOpenDryRun(project);
  // Since we hold the lock, the script that started it is dead.
  if (open && readIfPresent(open.local('driver'))?.toString() === 'script') await abortDryRun(project, work);
  await requireNoDryRun(project);

  if (run.withoutNetwork) await requireIsolation();
  const { dryRun } = await startDryRun(project, { from: run.folder, driver: 'script' }, work);
  work.progress({ label: '' });
  const build = await runScript(project, dryRun, run);
  const { status } = build;
  if (status === 0) return { ...(await finishDryRun(project, work, commands)), log: build.logPath };
  // Also after Ctrl-C, which has cancelled `work`.
  await abortDryRun(project, uncancellable(work));
  if (status === EXIT.cancelled) throw new Cancelled();
  throw new BuildFailed(
    build,
    `The script failed with status ${status}, so the dry run was aborted and the project put back.`,
    ['Mend the commands and run it again, or try them one by one in `gjp shell`.'],
  );
}

/** Records a package's build once more, with the commands that it has. */
export async function replayDryRun(
  project: Project,
  name: string,
  output: ScriptRun['output'],
  work: Work,
): Promise<FinishedBuild> {
  const { script, commands } = await (await import('../recording/replay.js')).replayOf(project, name);
  return scriptedDryRun(project, { script, folder: project.root, output }, work, commands);
}
