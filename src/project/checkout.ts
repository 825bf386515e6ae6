import * as fs from 'node:fs';
import { flush } from '../git/flush.js';
import type { Scan } from '../git/scan.js';
import type { Change, Entry, Tree } from '../git/tree.js';
import { onDisk } from '../system/byte-names.js';
import { listFolder, lstat } from '../system/files.js';
import { parentOf } from '../system/paths.js';
import { meter, type Work, yieldToEventLoop } from '../system/work.js';
import type { LateEdit } from './late-edits.js';
import { replaceFile } from './replace-file.js';
import type { Snapshots } from './snapshots.js';

const OWNER_ALL = 0o700;

async function stage({ project, store }: Snapshots, entry: Entry): Promise<string> {
  const staged = project.newScratchPath();
  if (entry.kind === 'link') {
    fs.symlinkSync(await store.read(entry.oid), staged);
  } else {
    await store.readToFile(entry.oid, staged);
    fs.chmodSync(staged, entry.mode);
  }
  return staged;
}

/**
 * Makes the changes in the work tree. Each file arrives whole, and doing it twice does no harm.
 * `target` gives the modes that folders end with, and `found` spares reading the files that still match it.
 * Returns the files that were no longer what the changes start from.
 */
export async function checkOut(
  snapshots: Snapshots,
  changes: Change[],
  target: Tree,
  found: Scan,
  work: Work,
): Promise<LateEdit[]> {
  const { project } = snapshots;
  const disk = (path: string): string | Buffer => onDisk(project.path(path));
  const opened = new Set<string>();
  const lateEdits = new Map<string, LateEdit>();

  /** Makes a folder writable. False where a file or a link stands on the way to it. */
  function openFolder(folder: string): boolean {
    if (folder === '' || opened.has(folder)) return true;
    if (!openFolder(parentOf(folder))) return false;
    const stats = lstat(project.path(folder));
    if (stats && !stats.isDirectory()) return false;
    if (stats && (stats.mode & OWNER_ALL) !== OWNER_ALL) fs.chmodSync(disk(folder), stats.mode | OWNER_ALL);
    opened.add(folder);
    return true;
  }

  async function replace(change: Change, staged?: string): Promise<void> {
    const outcome = await replaceFile(snapshots, change, staged, found);
    if (outcome) lateEdits.set(change.path, { path: change.path, outcome });
  }

  async function clear({ path, from, to }: Change): Promise<void> {
    const stats = openFolder(parentOf(path)) ? lstat(project.path(path)) : undefined;
    if (!stats || stats.isDirectory() !== (from?.kind === 'folder')) return;
    if (!stats.isDirectory()) return !to || to.kind === 'folder' ? replace({ path, from }) : undefined;
    openFolder(path);
    // A folder that has gained files stays.
    if (listFolder(project.path(path)).length > 0) return;
    fs.rmdirSync(disk(path));
    opened.delete(path);
  }

  async function create(change: Change, staged?: string): Promise<void> {
    const { path } = change;
    if (!openFolder(staged ? parentOf(path) : path)) lateEdits.set(path, { path, outcome: 'kept' });
    else if (staged) await replace(change, staged);
    else fs.mkdirSync(disk(path), { recursive: true });
  }

  if (changes.length === 0) return [];
  const advance = meter(work, { label: 'Updating files', total: changes.length, unit: 'files' });
  const staged = new Map<string, string>();
  for (const { path, to } of changes) {
    if (!to) continue;
    await yieldToEventLoop(work);
    if (to.kind !== 'folder') staged.set(path, await stage(snapshots, to));
    advance(1);
  }
  // Renamed before it is flushed, a file could be empty after a power cut, and pass for the packager's edit.
  await flush(project.root, staged.values());
  for (const change of changes.toReversed()) {
    await yieldToEventLoop(work);
    if (change.from?.kind === 'folder') openFolder(change.path);
    if (change.from && change.from.kind !== change.to?.kind) await clear(change);
    if (!change.to) advance(1);
  }
  for (const change of changes) {
    await yieldToEventLoop(work);
    if (change.to) await create(change, staged.get(change.path));
  }
  for (const folder of [...opened].sort().reverse()) {
    const stats = lstat(project.path(folder));
    const entry = target.get(folder);
    if (stats?.isDirectory() && entry?.kind === 'folder' && (stats.mode & 0o7777) !== entry.mode) {
      fs.chmodSync(disk(folder), entry.mode);
    }
  }
  await flush(project.root, [project.root, ...[...opened].map((folder) => project.path(folder))]);
  return [...lateEdits.values()];
}
