import { digestOf } from '../git/tree.js';
import { digestKit } from '../kit/content.js';
import { readLicenseRecords } from '../kit/license-records.js';
import { inspectPackage } from '../package/inspect/inspect.js';
import type { Inspection } from '../package/inspection.js';
import type { InstallPlan } from '../package/install-plan.js';
import { planInstall } from '../package/plan/plan.js';
import type { Project } from '../project/layout.js';
import { type ProjectFiles, projectFiles } from '../project/project-files.js';
import { type Choices, choicesFor, readSettings } from '../project/settings.js';
import { Snapshots } from '../project/snapshots.js';
import { type Recording, requireRecording } from '../recording/recording.js';
import { originPath } from '../sources/origin.js';
import { digestSources } from '../sources/source-tree.js';
import type { Work } from '../system/work.js';

/** One command may generate, verify and lint a package, and inspecting a large one takes seconds. */
let latest: { key: string; inspection: Inspection } | undefined;

/** Inspects a built package, and plans what it installs under the packager's choices. */
export async function planPackage(
  files: ProjectFiles,
  name: string,
  recording: Recording,
  choices: Choices,
): Promise<InstallPlan> {
  const key = digestOf([
    files.project.root,
    name,
    recording,
    choices.pom,
    digestSources(files.tree, name),
    digestKit(files.tree),
    files.tree.get(originPath(name))?.oid,
    await readLicenseRecords(files.project),
  ]);
  if (latest?.key !== key)
    latest = { key, inspection: await inspectPackage(files, name, recording, choices.pom) };
  return planInstall(latest.inspection, choices);
}

/** The package as it would be generated now. It changes nothing. */
export async function previewPackage(project: Project, name: string, work: Work): Promise<InstallPlan> {
  const snapshots = new Snapshots(project);
  const files = projectFiles(snapshots, (await snapshots.scan(work)).tree);
  const choices = choicesFor(await readSettings(project), name);
  return planPackage(files, name, await requireRecording(project, name), choices);
}
