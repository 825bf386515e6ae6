import { inspectPackage } from '../package/inspect/inspect.js';
import type { InstallPlan } from '../package/install-plan.js';
import { planInstall } from '../package/plan/plan.js';
import type { Project } from '../project/layout.js';
import { type ProjectFiles, projectFiles } from '../project/project-files.js';
import { type Choices, choicesFor, readSettings } from '../project/settings.js';
import { Snapshots } from '../project/snapshots.js';
import { type Recording, requireRecording } from '../recording/recording.js';
import type { Work } from '../system/work.js';

/** Inspects a built package, and plans what it installs under the packager's choices. */
export async function planPackage(
  files: ProjectFiles,
  name: string,
  recording: Recording,
  choices: Choices,
): Promise<InstallPlan> {
  return planInstall(await inspectPackage(files, name, recording, choices.pom), choices);
}

/** The package as it would be generated now. It changes nothing. */
export async function previewPackage(project: Project, name: string, work: Work): Promise<InstallPlan> {
  const snapshots = new Snapshots(project);
  const files = projectFiles(snapshots, (await snapshots.scan(work)).tree);
  const choices = choicesFor(await readSettings(project), name);
  return planPackage(files, name, await requireRecording(project, name), choices);
}
