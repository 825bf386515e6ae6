import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { lstat } from '../system/files.js';
import { SETTINGS_FILE } from './layout.js';

// The search runs before the first screen, perhaps in a home folder or in /.
const MOST_LEVELS = 3;
const MOST_FOLDERS = 1000;

function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name))
      .map(({ name }) => join(folder, name));
  } catch {
    return [];
  }
}

const changedAtMs = (root: string): number => lstat(join(root, '.git/index'))?.mtimeMs ?? 0;
const isProject = (folder: string): boolean =>
  existsSync(join(folder, SETTINGS_FILE)) && existsSync(join(folder, '.git/HEAD'));

/** The roots of the projects in a folder's subfolders. The one that was changed last comes first. */
export function projectsBelow(folder: string): string[] {
  const roots: string[] = [];
  let searched = [folder];
  for (let level = 0; level < MOST_LEVELS; level++) {
    const folders = searched.flatMap(subfolders);
    roots.push(...folders.filter(isProject));
    searched = folders.length > MOST_FOLDERS ? [] : folders.filter((each) => !roots.includes(each));
  }
  return roots.sort((left, right) => changedAtMs(right) - changedAtMs(left));
}
