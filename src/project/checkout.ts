import * as fs from 'node:fs';
import type { Change, Entry, Tree } from '../git/tree.js';
import { onDisk } from '../system/byte-names.js';
import { listFolder, lstat, moveIntoPlace } from '../system/files.js';
import { parentOf } from '../system/paths.js';
import { meter, type Work, yieldToEventLoop } from '../system/work.js';
import type { Snapshots } from './snapshots.js';

const OWNER_ALL = 0o700;

/**
 * Makes the changes in the work tree. Each file arrives whole, and doing it twice does no harm.
 * `target` gives the modes that folders end with.
 */
export async function checkOut(
  snapshots: Snapshots,
  changes: Change[],
  target: Tree,
  work: Work,
): Promise<void> {
  const { project, store } = snapshots;
  const disk = (path: string): string | Buffer => onDisk(project.path(path));
  const touchedFolders = new Set<string>();

  function openFolder(folder: string): void {
    if (folder === '' || touchedFolders.has(folder)) return;
    openFolder(parentOf(folder));
    touchedFolders.add(folder);
    const stats = lstat(project.path(folder));
    if (stats?.isDirectory() && (stats.mode & OWNER_ALL) !== OWNER_ALL)
      fs.chmodSync(disk(folder), stats.mode | OWNER_ALL);
  }

  function clear({ path, from }: Change): void {
    const stats = lstat(project.path(path));
    if (!stats || stats.isDirectory() !== (from?.kind === 'folder')) return;
    if (!stats.isDirectory()) fs.unlinkSync(disk(path));
    // A folder that has gained files since is not ours to remove.
    else if (listFolder(project.path(path)).length === 0) fs.rmdirSync(disk(path));
  }

  async function create(path: string, entry: Entry): Promise<void> {
    if (entry.kind === 'folder') {
      fs.mkdirSync(disk(path), { recursive: true });
      return openFolder(path);
    }
    const draft = project.newScratchPath();
    if (entry.kind === 'link') {
      fs.symlinkSync(await store.read(entry.oid), draft);
    } else {
      await store.readToFile(entry.oid, draft);
      fs.chmodSync(draft, entry.mode);
    }
    moveIntoPlace(draft, project.path(path));
  }

  if (changes.length === 0) return;
  const advance = meter(work, { label: 'Updating files', total: changes.length, unit: 'files' });
  for (const change of changes.toReversed()) {
    await yieldToEventLoop(work);
    openFolder(change.from?.kind === 'folder' ? change.path : parentOf(change.path));
    if (change.from && change.from.kind !== change.to?.kind) clear(change);
    if (!change.to) advance(1);
  }
  for (const { path, to } of changes) {
    if (!to) continue;
    await yieldToEventLoop(work);
    await create(path, to);
    advance(1);
  }
  for (const folder of [...touchedFolders].sort().reverse()) {
    const stats = lstat(project.path(folder));
    const entry = target.get(folder);
    if (stats?.isDirectory() && entry?.kind === 'folder' && (stats.mode & 0o7777) !== entry.mode) {
      fs.chmodSync(disk(folder), entry.mode);
    }
  }
}
