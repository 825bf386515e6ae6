import { realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { Problem } from '../errors.js';
import type { DistributionId } from '../rpm/distributions.js';
import { Repository } from '../snapshots/repository.js';
import { Step } from '../snapshots/step.js';
import { SERIES, tagName } from '../snapshots/tags.js';
import { FOLDER, setEntry } from '../snapshots/tree.js';
import { isFolder, listFolder, lstat, makeFolder } from '../system/files.js';
import { listSome } from '../system/text.js';
import { readTemplate } from '../templates.js';
import type { Work } from '../work.js';
import { holdProject } from './hold.js';
import { findProject, Project, RESULTS, SETTINGS_FILE } from './layout.js';
import { toLegalName } from './names.js';
import { FORMAT_VERSION, type Packager, type Settings } from './settings.js';
import { putGathering } from './state.js';

export interface InitAnswers {
  distribution: DistributionId;
  packager?: Packager;
}

/** An `init` that was cut off leaves a .git with our own folder and no branch, or with nothing at all. */
function holdsUnfinishedInit(folder: string): boolean {
  const gitFiles = listFolder(`${folder}/.git`);
  if (gitFiles.length === 0) return isFolder(`${folder}/.git`);
  return (
    gitFiles.includes('gjp') &&
    !gitFiles.includes('packed-refs') &&
    listFolder(`${folder}/.git/refs/heads`).length === 0
  );
}

/** Why no project can be made in the folder, if so. */
export function initObstacle(folder: string): string | undefined {
  const surrounding = findProject(folder);
  if (surrounding) return `${folder} is part of the project in ${surrounding.root}.`;
  if (lstat(folder) && !isFolder(folder)) return `${folder} is a file.`;
  const others = listFolder(folder).filter((name) => name !== '.git' || !holdsUnfinishedInit(folder));
  return others.length > 0 ? `${folder} already holds other work (${listSome(others)}).` : undefined;
}

export async function initProject(
  path: string,
  answers: InitAnswers,
  work: Work,
): Promise<{ project: Project; isNew: boolean }> {
  const folder = resolve(path);
  const existing = isFolder(folder) ? findProject(folder) : undefined;
  if (existing && existing.root === realpathSync(folder)) {
    const hold = await holdProject(existing, 'gjp init', work);
    hold.release();
    return { project: existing, isNew: hold.completed?.kind === 'init' };
  }
  const obstacle = initObstacle(folder);
  if (obstacle) throw new Problem(obstacle, ['Name a new or empty folder: `gjp init DIR`.']);

  const project = new Project(realpathSync(makeFolder(folder)));
  const hold = await holdProject(project, 'gjp init', work);
  try {
    await new Repository(project).create();
    const step = await Step.open('init', project, work);
    await putSkeleton(step, answers);
    await step.end('Create the project', { tag: tagName(SERIES.init, 1) });
  } finally {
    hold.release();
  }
  return { project, isNew: true };
}

/** Adds to the draft whatever a project needs and this one lacks. */
export async function putSkeleton(step: Step, { distribution, packager }: InitAnswers): Promise<Settings> {
  const name = toLegalName(basename(step.project.root), 'project');
  const settings: Settings = { formatVersion: FORMAT_VERSION, name, distribution, packager, packages: {} };
  await step.putJson(SETTINGS_FILE, settings);
  await putGathering(step, false);
  const files = {
    '.gitignore': `/output\n/${RESULTS}\n`,
    'kit/m2/settings.xml': readTemplate('maven-settings.xml'),
  };
  for (const [path, content] of Object.entries(files))
    if (!step.tree.has(path)) await step.put(path, content);
  for (const path of ['src', 'kit/jars']) if (!step.tree.has(path)) setEntry(step.tree, path, FOLDER);
  return settings;
}
