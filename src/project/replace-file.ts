// The one place where a tracked file is replaced or deleted.
import * as fs from 'node:fs';
import { flushNow } from '../git/flush.js';
import { LARGEST_IN_MEMORY } from '../git/object-format.js';
import { readEntry, type Scan } from '../git/scan.js';
import { type Change, type Entry, sameEntry } from '../git/tree.js';
import { hasMarkers } from '../merge/markers.js';
import { isBinary, mergeFiles } from '../merge/merge-files.js';
import { parseTextFile } from '../merge/text-file.js';
import { onDisk } from '../system/byte-names.js';
import { fileSize, lstat, moveIntoPlace, readIfPresent } from '../system/files.js';
import { isEditableFile } from './layout.js';
import type { Snapshots } from './snapshots.js';

/** A file that changes during each attempt is being written all the time, and is left alone. */
const MOST_ATTEMPTS = 3;

type Outcome = 'merged' | 'conflict' | 'kept';

/** Reading a file that its owner may not read changes its ctime, so that is left out. */
const isSameFile = (left?: fs.Stats, right?: fs.Stats): boolean =>
  left?.ino === right?.ino && left?.mtimeMs === right?.mtimeMs && left?.size === right?.size;

/** Merges the edit into the staged file. Only the files that `gjp resolve` reviews may get conflict markers. */
async function mergeEdit(
  { project, store }: Snapshots,
  { path, from, to }: Change,
  present: Entry,
  staged: string,
): Promise<{ outcome: Outcome; merged?: string }> {
  const areFiles = [present, from ?? present, to].every((entry) => entry?.kind === 'file');
  const isSmall = [project.path(path), staged].every((file) => fileSize(file) <= LARGEST_IN_MEMORY);
  const mine = areFiles && isSmall ? readIfPresent(project.path(path)) : undefined;
  if (!mine) return { outcome: 'kept' };
  const [base, other] = [from ? await store.read(from.oid) : Buffer.alloc(0), await store.read(to!.oid)];
  if ([mine, base, other].some(isBinary)) return { outcome: 'kept' };
  const isConflicted = async (bytes: Buffer): Promise<boolean> =>
    hasMarkers((await parseTextFile(bytes)).lines);
  // An earlier attempt wrote the markers, and was interrupted.
  if ((await isConflicted(mine)) && !(await isConflicted(base))) return { outcome: 'conflict' };

  const { merged: content, hasConflicts } = await mergeFiles(mine, base, other, { path });
  if (hasConflicts && !isEditableFile(path)) return { outcome: 'kept' };
  const merged = project.newScratchPath();
  fs.writeFileSync(merged, content);
  fs.chmodSync(merged, present.mode === from?.mode ? to!.mode : present.mode);
  flushNow(merged);
  return { outcome: hasConflicts ? 'conflict' : 'merged', merged };
}

/** Puts `staged` at the change's path, or without one deletes the file. Says what became of a late edit, if any. */
export async function replaceFile(
  snapshots: Snapshots,
  change: Change,
  staged: string | undefined,
  found: Scan,
): Promise<Outcome | undefined> {
  const { project } = snapshots;
  const path = project.path(change.path);
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const stats = lstat(path);
    const present = stats && (await readEntry(project.root, change.path, stats, found));
    if (sameEntry(present, change.to)) return undefined;
    if (present?.kind === 'folder') return 'kept';
    const isEdited = present !== undefined && !sameEntry(present, change.from);
    if (isEdited && !staged) return 'kept';
    const edit = isEdited ? await mergeEdit(snapshots, change, present, staged!) : undefined;
    if (edit && !edit.merged) return edit.outcome;

    if (!isSameFile(stats, lstat(path))) continue;
    if (staged) moveIntoPlace(edit?.merged ?? staged, path);
    else fs.unlinkSync(onDisk(path));
    return edit?.outcome;
  }
  return 'kept';
}
