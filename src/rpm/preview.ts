import type { Project } from '../project/layout.js';
import { projectFiles } from '../project/project-files.js';
import { choicesFor, readSettings } from '../project/settings.js';
import { requireRecording } from '../recorder/recording.js';
import { Snapshots } from '../snapshots/snapshots.js';
import type { Work } from '../work.js';
import { describePackage } from './describe.js';
import type { PackageModel } from './model.js';

/** The package as it would be generated now. It changes nothing. */
export async function previewPackage(project: Project, name: string, work: Work): Promise<PackageModel> {
  const snapshots = new Snapshots(project);
  const files = projectFiles(snapshots, (await snapshots.look(work)).tree);
  return describePackage(
    files,
    name,
    await requireRecording(project, name),
    choicesFor(await readSettings(project), name),
  );
}
