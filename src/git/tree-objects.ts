// Trees are serialised here because the library takes names as UTF-8 text, and file names are bytes.
import { nameAsLatin1, nameFromBytes } from '../system/byte-names.js';
import { parentOf } from '../system/paths.js';
import type { ObjectStore } from './objects.js';
import type { Written } from './stat-cache.js';
import { diffTrees, type Entry, FOLDER, gitMode, type Tree } from './tree.js';

const OID_BYTES = 20;

const ENTRY_BY_GIT_MODE: Record<string, Omit<Entry, 'oid'>> = {
  '100644': { kind: 'file', mode: 0o644 },
  '100755': { kind: 'file', mode: 0o755 },
  '120000': { kind: 'link', mode: 0o777 },
};

/** Writes the folders in which `tree` differs from `earlier`. Empty ones are left out, as git leaves them. */
export async function writeGitTree(store: ObjectStore, tree: Tree, earlier: Written): Promise<Written> {
  const changes = diffTrees(earlier.tree, tree);
  if (changes.length === 0 && earlier.folders.has('')) return earlier;
  const changed = new Map<string, string[]>([['', []]]);
  for (const { path } of changes) {
    for (let folder = path; !changed.has(folder); folder = parentOf(folder)) changed.set(folder, []);
  }
  for (const path of tree.keys()) changed.get(parentOf(path))?.push(path);
  const folders = new Map(earlier.folders);
  for (const path of changed.keys()) folders.delete(path);

  async function writeFolder(folder: string): Promise<string | undefined> {
    const rows: { order: string; row: string }[] = [];
    for (const path of changed.get(folder)!) {
      const entry = tree.get(path)!;
      const oid =
        entry.kind !== 'folder' ? entry.oid : changed.has(path) ? await writeFolder(path) : folders.get(path);
      if (!oid) continue;
      const name = nameAsLatin1(path.slice(path.lastIndexOf('/') + 1));
      rows.push({
        order: entry.kind === 'folder' ? `${name}/` : name,
        row: `${gitMode(entry)} ${name}\0${Buffer.from(oid, 'hex').toString('latin1')}`,
      });
    }
    if (rows.length === 0 && folder !== '') return undefined;
    rows.sort((left, right) => (left.order < right.order ? -1 : 1));
    folders.set(
      folder,
      await store.write('tree', Buffer.from(rows.map(({ row }) => row).join(''), 'latin1')),
    );
    return folders.get(folder);
  }

  await writeFolder('');
  return { tree: new Map(tree), folders };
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
