// Git cannot track a .git inside the sources, and its config may hold a password. So for the length
// of a dry run each one is copied aside, on this machine only.
import { writeFileSync } from 'node:fs';
import type { Scan } from '../git/scan.js';
import type { Project } from '../project/layout.js';
import type { Transaction } from '../project/transaction.js';
import { copy, lstat, readIfPresent, walk } from '../system/files.js';
import type { DryRun } from './dry-run.js';

const LIST = 'nested-gits.json';

function fingerprint(path: string): string {
  const stats = lstat(path);
  const files = stats?.isDirectory() ? [...walk(path)] : stats ? [{ path: '', stats }] : [];
  return JSON.stringify(
    files.map(({ path, stats }) => (stats.isDirectory() ? path : [path, stats.size, stats.ctimeMs])),
  );
}

export function saveNestedGits(project: Project, scan: Scan, folder: string): void {
  const saved = scan.nestedGits.map((path, index) => {
    copy(project.path(path), `${folder}/nested-git-${index}`);
    return [path, fingerprint(project.path(path))];
  });
  writeFileSync(`${folder}/${LIST}`, JSON.stringify(saved));
}

/** One that the dry run changed or made is set aside, for it may hold the packager's commits. */
export function restoreNestedGits(
  transaction: Transaction,
  dryRun: DryRun,
  isRestored: (path: string) => boolean,
): void {
  const list = readIfPresent(dryRun.local(LIST));
  if (!list) return;
  const saved = JSON.parse(list.toString()) as [path: string, fingerprint: string][];
  const untouched = saved
    .filter(([path, print]) => fingerprint(transaction.project.path(path)) === print)
    .map(([path]) => path);
  for (const path of transaction.found.nestedGits) {
    if (isRestored(path) && !untouched.includes(path)) transaction.setAside(path);
  }
  saved.forEach(([path], index) => {
    if (!isRestored(path) || untouched.includes(path)) return;
    const staged = transaction.project.newScratchPath();
    copy(dryRun.local(`nested-git-${index}`), staged);
    transaction.move(staged, transaction.project.path(path));
  });
}
