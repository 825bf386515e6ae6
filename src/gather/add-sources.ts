import { chmodSync, renameSync, statSync } from 'node:fs';
import { type Unpacked, unpack } from '../archive/unpack.js';
import { Problem } from '../errors.js';
import { isPackagingFile, packageFolder, type Project } from '../project/layout.js';
import { ARCHIVE_SUFFIX, checkPackageName, plainFileName, proposedName } from '../project/names.js';
import { putGathering } from '../project/state.js';
import { requireNoDryRun } from '../recorder/dry-run.js';
import { Step } from '../snapshots/step.js';
import {
  deleteEntry,
  digestTree,
  filesBelow,
  isAtOrBelow,
  selectPaths,
  type Tree,
} from '../snapshots/tree.js';
import { archiveFolder, type Origin, pristineOrigin, putOrigin } from '../sources/origin.js';
import { copy, listFolder, makeFolder } from '../system/files.js';
import type { Work } from '../work.js';
import { type Limits, obtain, type Source } from './source.js';

export interface SourceRequest extends Limits {
  source: string;
  /** The folder that a relative source is named from. */
  from: string;
}

export interface Added {
  name: string;
  files: number;
  /** The same sources were there already. */
  wasPresent: boolean;
}

export interface Release {
  /** A scratch folder with its files. */
  staged: string;
  unpacked?: Unpacked;
}

export async function stageRelease(
  project: Project,
  source: Source,
  limits: Limits,
  work: Work,
): Promise<Release> {
  const release: Release = { staged: project.newScratchPath() };
  if (source.isFolder) {
    work.progress({ label: `Copying ${source.name}` });
    copy(source.path, release.staged);
    // Our own files go into this folder.
    chmodSync(release.staged, (statSync(release.staged).mode & 0o777) | 0o700);
  } else {
    release.unpacked = await unpack(source.path, release.staged, { ...limits, label: source.name, work });
  }
  if (listFolder(release.staged).length === 0)
    throw new Problem(`${source.name} is empty.`, ['Name the release that holds the sources.']);
  return release;
}

/** Reads a release as the package's sources, and keeps its archive in the draft. */
export async function putPristine(
  step: Step,
  name: string,
  source: Source,
  { staged, unpacked }: Release,
): Promise<{ staged: string; sources: Tree; origin: Origin }> {
  const folder = packageFolder(name);
  // Upstream's own build.sh or spec at the top would be taken for the packager's, so it all goes one folder down.
  const into = listFolder(staged).some((file) => isPackagingFile(`${folder}/${file}`)) ? name : '';
  const outer = into ? makeFolder(step.project.newScratchPath()) : staged;
  if (into) renameSync(staged, `${outer}/${into}`);
  const sources = await step.scanStaged(outer, folder);
  const origin: Origin = { release: source.name, ...pristineOrigin(sources, name) };

  deleteEntry(step.tree, archiveFolder(name));
  if (unpacked && !unpacked.hasCodePageNames) {
    const { format, hasBackslashes, scripts } = unpacked;
    const given = plainFileName(source.name);
    const file = ARCHIVE_SUFFIX.test(given) ? given : `${given}.${format}`;
    origin.archive = { file, url: source.url, format, into, hasBackslashes, scripts };
    await step.putFile(`${archiveFolder(name)}/${file}`, source.path);
  }
  return { staged: outer, sources, origin };
}

export async function addSources(
  project: Project,
  request: SourceRequest & { name?: string },
  work: Work,
): Promise<Added> {
  await requireNoDryRun(project);
  const remedy = 'Give it another name with --name NAME.';
  if (request.name !== undefined) checkPackageName(request.name, remedy);
  const source = await obtain(project, request.source, request.from, work);
  const release = await stageRelease(project, source, request, work);
  const name = request.name ?? proposedName([source.name, listFolder(release.staged)[0]!]) ?? 'package';
  checkPackageName(name, remedy);

  const folder = packageFolder(name);
  const step = await Step.begin('add', project, work);
  const { staged, sources, origin } = await putPristine(step, name, source, release);
  const files = filesBelow(sources, folder).length;
  const present = selectPaths(step.tree, (path) => isAtOrBelow(folder, path));
  if (digestTree(present) === digestTree(sources)) return { name, files, wasPresent: true };
  if (
    present.size > 0 &&
    (step.tree.get(folder)?.kind !== 'folder' || listFolder(project.path(folder)).length > 0)
  ) {
    throw new Problem(`${folder} exists already, with other content.`, [
      remedy,
      'For a new release of that package, use `gjp change-sources`.',
    ]);
  }
  deleteEntry(step.tree, folder);
  step.moveIn(staged, folder, sources);
  await putOrigin(step, name, origin);
  await putGathering(step, true);
  await step.end(`Add ${name} from ${source.name}`);
  return { name, files, wasPresent: false };
}
