import type { Member } from '../archive/write-tar.js';
import { type Compression, writeTarXz } from '../archive/write-tar-xz.js';
import { gitMode, selectPaths, type Tree } from '../git/tree.js';
import { RECORDS } from '../project/layout.js';
import type { ArchiveRecord, State } from '../project/state.js';
import type { Transaction } from '../project/transaction.js';
import { nameToBytes } from '../system/byte-names.js';
import { listFolder } from '../system/files.js';
import { escapeRegExp } from '../system/text.js';
import { membersOf, withSnapshotContent } from './members.js';

/** In an increment: the paths to delete before unpacking it, each ended by a zero byte. */
export const REMOVAL_LIST = '.gjp-removed';

/** Lists the kit's files as of the last archive. The next increment holds the difference from it. */
const LISTING_FILE = `${RECORDS}/kit-listing.json`;

type KitArchives = State['kit']['archives'];

/** Writes an archive, which the transaction then moves into output/. */
export async function putArchive(
  transaction: Transaction,
  path: string,
  members: Member[],
  compression: Compression,
): Promise<ArchiveRecord> {
  const draft = transaction.project.newScratchPath();
  const file = path.slice(path.lastIndexOf('/') + 1);
  const options = { label: `Writing ${file}`, compression, work: transaction.work };
  const written = await withSnapshotContent(transaction, members, (current) =>
    writeTarXz(draft, current, options),
  );
  transaction.move(draft, transaction.project.path('output', path));
  return { file, ...written };
}

export interface KitArchiveRequest {
  name: string;
  kit: Tree;
  /** Those written before. Without any, the whole kit goes into one. */
  earlier: KitArchives;
  compression: Compression;
}

/** Writes what the earlier archives lack, if anything, and returns them all. */
export async function archiveKit(
  transaction: Transaction,
  { name, kit, earlier, compression }: KitArchiveRequest,
): Promise<KitArchives> {
  const listing = new Map(
    [...kit].map(([path, entry]) => [path.slice('kit/'.length), `${gitMode(entry)} ${entry.oid}`.trim()]),
  );
  const saved = earlier.length > 0 ? await transaction.read(LISTING_FILE) : undefined;
  const before = new Map(Object.entries(JSON.parse(saved?.toString() ?? '{}') as Record<string, string>));
  const kept = saved ? earlier : [];

  const isFolder = (state?: string): boolean => state === '40000';
  const changed = selectPaths(
    kit,
    (path) => before.get(path.slice('kit/'.length)) !== listing.get(path.slice('kit/'.length)),
  );
  const removed = [...before]
    .filter(([path, state]) => !listing.has(path) || isFolder(state) !== isFolder(listing.get(path)))
    .map(([path]) => path);
  if (saved && changed.size + removed.length === 0) return kept;

  const members = await membersOf(transaction, changed, 'kit');
  if (removed.length > 0) {
    const source = nameToBytes(
      removed
        .sort()
        .map((path) => `${path}\0`)
        .join(''),
    );
    members.push({ name: REMOVAL_LIST, kind: 'file', executable: false, size: source.length, source });
  }
  const file =
    kept.length === 0 ? `${name}.tar.xz` : `${name}_${String(kept.length).padStart(4, '0')}.tar.xz`;
  const archive = await putArchive(transaction, `${name}/${file}`, members, compression);
  await transaction.putJson(LISTING_FILE, Object.fromEntries([...listing].sort()));
  return [...kept, { ...archive, removes: removed.length > 0 }];
}

function isKitArchive(name: string, file: string): boolean {
  return new RegExp(`^${escapeRegExp(name)}(_\\d{4,})?\\.tar\\.xz$`).test(file);
}

export function removeStaleArchives(transaction: Transaction, name: string, archives: KitArchives): void {
  for (const file of listFolder(transaction.project.path('output', name))) {
    const isStale = isKitArchive(name, file) && !archives.some((archive) => archive.file === file);
    if (isStale) transaction.removeUntracked(transaction.project.path('output', name, file));
  }
}
