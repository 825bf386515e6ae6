// Trees are serialised here because the library takes names as UTF-8 text, and file names are bytes.
import { nameFromBytes, nameToBytes } from '../system/byte-names.js';
import type { ObjectStore } from './objects.js';
import { type Entry, FOLDER, gitMode, parentOf, type Tree } from './tree.js';

const OID_BYTES = 20;

const ENTRY_BY_GIT_MODE: Record<string, Omit<Entry, 'oid'>> = {
  '100644': { kind: 'file', mode: 0o644 },
  '100755': { kind: 'file', mode: 0o755 },
  '120000': { kind: 'link', mode: 0o777 },
};

/** Returns the root tree's oid, and adds every tree's to `written`. Empty folders are left out. */
export async function writeGitTree(store: ObjectStore, tree: Tree, written: string[] = []): Promise<string> {
  const children = new Map<string, string[]>();
  for (const path of tree.keys()) {
    const siblings = children.get(parentOf(path));
    if (siblings) siblings.push(path);
    else children.set(parentOf(path), [path]);
  }

  async function writeFolder(folder: string): Promise<string | undefined> {
    const rows: { order: string; row: string }[] = [];
    for (const path of children.get(folder) ?? []) {
      const entry = tree.get(path)!;
      const oid = entry.kind === 'folder' ? await writeFolder(path) : entry.oid;
      if (!oid) continue;
      const name = nameToBytes(path.slice(path.lastIndexOf('/') + 1)).toString('latin1');
      rows.push({
        order: entry.kind === 'folder' ? `${name}/` : name,
        row: `${gitMode(entry)} ${name}\0${Buffer.from(oid, 'hex').toString('latin1')}`,
      });
    }
    if (rows.length === 0 && folder !== '') return undefined;
    rows.sort((left, right) => (left.order < right.order ? -1 : 1));
    const oid = await store.write('tree', Buffer.from(rows.map(({ row }) => row).join(''), 'latin1'));
    written.push(oid);
    return oid;
  }

  return (await writeFolder(''))!;
}

/** `wanted` is asked about each path, and spares reading the folders that it turns down. */
export async function readGitTree(
  store: ObjectStore,
  rootOid: string,
  wanted: (path: string) => boolean = () => true,
): Promise<Tree> {
  const tree: Tree = new Map();

  async function readFolder(folder: string, oid: string): Promise<void> {
    const rows = await store.read(oid);
    for (let at = 0; at < rows.length;) {
      const space = rows.indexOf(' ', at);
      const end = rows.indexOf(0, space);
      const mode = rows.toString('latin1', at, space);
      const path = folder + nameFromBytes(rows.subarray(space + 1, end));
      const child = rows.toString('hex', end + 1, end + 1 + OID_BYTES);
      at = end + 1 + OID_BYTES;
      if (!wanted(path)) continue;
      const entry = ENTRY_BY_GIT_MODE[mode];
      tree.set(path, entry ? { ...entry, oid: child } : FOLDER);
      if (mode === '40000') await readFolder(`${path}/`, child);
    }
  }

  await readFolder('', rootOid);
  return tree;
}
