import type { Member } from '../archive/write-tar.js';
import { totalSize } from '../git/scan.js';
import { isStampOf } from '../git/stamps.js';
import { isExecutable, type Tree } from '../git/tree.js';
import type { Transaction } from '../project/transaction.js';
import { nameFromBytes } from '../system/byte-names.js';
import { lstat } from '../system/files.js';

/** The entries below `folder` as archive members, with names relative to it. */
export async function membersOf(transaction: Transaction, tree: Tree, folder: string): Promise<Member[]> {
  const { store } = transaction.snapshots;
  const members: Member[] = [];
  for (const [path, entry] of tree) {
    const name = path.slice(folder.length + 1);
    if (entry.kind === 'folder') {
      members.push({ name, kind: 'folder' });
    } else if (entry.kind === 'link') {
      members.push({ name, kind: 'link', target: nameFromBytes(await store.read(entry.oid)) });
    } else {
      // The file in the work tree can be streamed, which is faster than inflating the git object.
      const found = transaction.found.tree.get(path);
      const isOnDisk = found?.oid === entry.oid && (found.mode & 0o400) !== 0;
      const source = isOnDisk ? transaction.project.path(path) : await store.read(entry.oid);
      const size = typeof source === 'string' ? totalSize(transaction.found, [path]) : source.length;
      members.push({ name, kind: 'file', executable: isExecutable(entry), size, source });
    }
  }
  return members;
}

/** Members are read from the work tree. If one is edited meanwhile, `write` runs again with git's copy of it. */
export async function withSnapshotContent<Result>(
  transaction: Transaction,
  members: Member[],
  write: (members: Member[]) => Promise<Result>,
): Promise<Result> {
  const { project, found, snapshots } = transaction;
  async function fromGitIfEdited(member: Member): Promise<Member> {
    if (member.kind !== 'file' || typeof member.source !== 'string') return member;
    const [path, stats] = [member.source.slice(project.root.length + 1), lstat(member.source)];
    if (stats && isStampOf(found.stamps.get(path), stats)) return member;
    return { ...member, source: await snapshots.store.read(found.tree.get(path)!.oid) };
  }

  const [outcome] = await Promise.allSettled([write(members)]);
  const current = await Promise.all(members.map(fromGitIfEdited));
  if (current.some((member, at) => member !== members[at]))
    return withSnapshotContent(transaction, current, write);
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
