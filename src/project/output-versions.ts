// `git pull` and `git checkout` change the tracked files and leave output/ as it was. So this machine notes which
// version of each file it wrote there. Paths are from output/.
import { readIfPresent } from '../system/files.js';
import type { Project } from './layout.js';
import type { Transaction } from './transaction.js';

const notePath = (project: Project, path: string): string => project.local('output-versions', path);

const noted = (project: Project, path: string): string | undefined =>
  readIfPresent(notePath(project, path))?.toString();

export function noteOutputVersion(transaction: Transaction, path: string, version: string): void {
  const { project } = transaction;
  if (noted(project, path) !== version) transaction.writeUntracked(notePath(project, path), version);
}

/** False where either version is unknown, as for a file that came with an OBS checkout. */
export function isOtherVersion(project: Project, path: string, version: string | undefined): boolean {
  return version !== undefined && (noted(project, path) ?? version) !== version;
}
