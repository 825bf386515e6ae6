import { totalSize } from '../snapshots/scan.js';
import type { Step } from '../snapshots/step.js';
import { isExecutable, type Tree } from '../snapshots/tree.js';
import { nameFromBytes } from '../system/byte-names.js';
import type { Member } from './write-tar-xz.js';

/** The part of a tree below `folder`, named from there. */
export async function membersOf(step: Step, tree: Tree, folder: string): Promise<Member[]> {
  const { store } = step.snapshots;
  const members: Member[] = [];
  for (const [path, entry] of tree) {
    const name = path.slice(folder.length + 1);
    if (entry.kind === 'folder') {
      members.push({ name, kind: 'folder' });
    } else if (entry.kind === 'link') {
      members.push({ name, kind: 'link', target: nameFromBytes(await store.read(entry.oid)) });
    } else {
      // The work tree's copy streams, and spares inflating the object.
      const found = step.found.tree.get(path);
      const isOnDisk = found?.oid === entry.oid && (found.mode & 0o400) !== 0;
      const source = isOnDisk ? step.project.path(path) : await store.read(entry.oid);
      const size = typeof source === 'string' ? totalSize(step.found, [path]) : source.length;
      members.push({ name, kind: 'file', executable: isExecutable(entry), size, source });
    }
  }
  return members;
}
