import type { PackageModel } from '../package/model.js';
import type { Project } from '../project/layout.js';
import { projectFiles } from '../project/project-files.js';
import { choicesFor, readSettings } from '../project/settings.js';
import { Snapshots } from '../project/snapshots.js';
import { requireRecording } from '../recording/recording.js';
import { describePackage } from '../spec/render.js';
import type { Work } from '../system/work.js';

/** The package as it would be generated now. It changes nothing. */
export async function previewPackage(project: Project, name: string, work: Work): Promise<PackageModel> {
  const snapshots = new Snapshots(project);
  const files = projectFiles(snapshots, (await snapshots.scan(work)).tree);
  return describePackage(
    files,
    name,
    await requireRecording(project, name),
    choicesFor(await readSettings(project), name),
  );
}
