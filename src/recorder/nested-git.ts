// Git cannot track a .git inside the sources, and its config may hold a password. So for the length
// of a dry run each one is copied aside, on this machine only.
import { writeFileSync } from 'node:fs';
import type { Project } from '../project/layout.js';
import type { Scan } from '../snapshots/scan.js';
import type { Step } from '../snapshots/step.js';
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
export function restoreNestedGits(step: Step, dryRun: DryRun, isRestored: (path: string) => boolean): void {
  const list = readIfPresent(dryRun.local(LIST));
  if (!list) return;
  const saved = JSON.parse(list.toString()) as [path: string, fingerprint: string][];
  const untouched = saved
    .filter(([path, print]) => fingerprint(step.project.path(path)) === print)
    .map(([path]) => path);
  for (const path of step.found.nestedGits) {
    if (isRestored(path) && !untouched.includes(path)) step.setAside(path);
  }
  saved.forEach(([path], index) => {
    if (!isRestored(path) || untouched.includes(path)) return;
    const staged = step.project.newScratchPath();
    copy(dryRun.local(`nested-git-${index}`), staged);
    step.move(staged, step.project.path(path));
  });
}
