import { chmodSync, renameSync, statSync } from 'node:fs';
import { unpack } from '../archive/unpack.js';
import { Problem } from '../errors.js';
import { packageFolder, type Project } from '../project/layout.js';
import { checkPackageName, proposedName } from '../project/names.js';
import { putGathering } from '../project/state.js';
import { requireNoDryRun } from '../recorder/dry-run.js';
import { Step } from '../snapshots/step.js';
import { deleteEntry, digestTree, filesBelow, isAtOrBelow, selectPaths } from '../snapshots/tree.js';
import { copy, listFolder, makeFolder } from '../system/files.js';
import type { Work } from '../work.js';
import { type Limits, obtain, type Source } from './source.js';

export interface AddRequest extends Limits {
  source: string;
  /** The folder that a relative source is named from. */
  from: string;
  name?: string;
}

export interface Added {
  name: string;
  files: number;
  /** The same sources were there already. */
  wasPresent: boolean;
}

/** Unpacks or copies a source into a new scratch folder. */
export async function stageSources(
  project: Project,
  source: Source,
  limits: Limits,
  work: Work,
): Promise<string> {
  const staged = project.newScratchPath();
  if (source.isFolder) {
    work.progress({ label: `Copying ${source.name}` });
    copy(source.path, staged);
    // Our own files go into this folder.
    chmodSync(staged, (statSync(staged).mode & 0o777) | 0o700);
  } else {
    await unpack(source.path, staged, { ...limits, label: source.name, work });
  }
  if (listFolder(staged).length === 0)
    throw new Problem(`${source.name} is empty.`, ['Name the release that holds the sources.']);
  return staged;
}

/** Upstream's own build.sh or spec at the top would be taken for the packager's, so it all goes one folder down. */
export function clearOfOurFiles(project: Project, staged: string, name: string): string {
  if (!listFolder(staged).some((file) => ['build.sh', `${name}.spec`].includes(file))) return staged;
  const outer = makeFolder(project.newScratchPath());
  renameSync(staged, `${outer}/${name}`);
  return outer;
}

export async function addSources(project: Project, request: AddRequest, work: Work): Promise<Added> {
  await requireNoDryRun(project);
  const remedy = 'Give it another name with --name NAME.';
  if (request.name !== undefined) checkPackageName(request.name, remedy);
  const source = await obtain(project, request.source, request.from, work);
  const unpacked = await stageSources(project, source, request, work);
  const name = request.name ?? proposedName([source.name, listFolder(unpacked)[0]!]) ?? 'package';
  checkPackageName(name, remedy);
  const staged = clearOfOurFiles(project, unpacked, name);

  const folder = packageFolder(name);
  const step = await Step.begin('add', project, work);
  const sources = await step.scanStaged(staged, folder);
  const files = filesBelow(sources, folder).length;
  const present = selectPaths(step.tree, (path) => isAtOrBelow(folder, path));
  if (digestTree(present) === digestTree(sources)) return { name, files, wasPresent: true };
  if (
    present.size > 0 &&
    (step.tree.get(folder)?.kind !== 'folder' || listFolder(project.path(folder)).length > 0)
  ) {
    throw new Problem(`${folder} exists already, with other content.`, [remedy]);
  }
  deleteEntry(step.tree, folder);
  step.moveIn(staged, folder, sources);
  await putGathering(step, true);
  await step.end(`Add ${name} from ${source.name}`);
  return { name, files, wasPresent: false };
}
