import { createHash } from 'node:crypto';
import { nameAsLatin1 } from '../system/byte-names.js';
import type { Stamp } from './stamps.js';
import { gitMode, type Tree } from './tree.js';

const FIELD_AT = {
  ctime: 0,
  mtime: 8,
  inode: 20,
  mode: 24,
  uid: 28,
  gid: 32,
  size: 36,
  oid: 40,
  nameLength: 60,
};
const FIXED_BYTES = 62;
const LONGEST_NAME_FIELD = 0xfff;

const rowSize = (name: string): number => (FIXED_BYTES + name.length + 8) & ~7;

/**
 * Git's index, version 2, in one pass; the library rewrites the whole file for each entry.
 * Git reads a file that has no stamp here, and so never takes an edit for clean.
 */
export function encodeIndex(tree: Tree, stamps: Map<string, Stamp>): Buffer {
  const paths = new Map<string, string>();
  tree.forEach(({ kind }, path) => kind !== 'folder' && paths.set(nameAsLatin1(path), path));
  const names = [...paths.keys()].sort();
  const index = Buffer.alloc(names.reduce((size, name) => size + rowSize(name), 12));
  const view = new DataView(index.buffer, index.byteOffset);
  index.write('DIRC');
  view.setUint32(4, 2);
  view.setUint32(8, names.length);

  let at = 12;
  function setTime(milliseconds: number, field: number): void {
    view.setUint32(at + field, milliseconds / 1000);
    view.setUint32(at + field + 4, (milliseconds % 1000) * 1e6);
  }
  for (const name of names) {
    const path = paths.get(name)!;
    const entry = tree.get(path)!;
    const stamp = stamps.get(path);
    if (stamp) {
      const [ctimeMs, mtimeMs, size, inode, uid, gid] = stamp;
      setTime(ctimeMs, FIELD_AT.ctime);
      setTime(mtimeMs, FIELD_AT.mtime);
      view.setUint32(at + FIELD_AT.inode, inode);
      view.setUint32(at + FIELD_AT.uid, uid);
      view.setUint32(at + FIELD_AT.gid, gid);
      view.setUint32(at + FIELD_AT.size, size);
    }
    view.setUint32(at + FIELD_AT.mode, parseInt(gitMode(entry), 8));
    index.write(entry.oid, at + FIELD_AT.oid, 'hex');
    view.setUint16(at + FIELD_AT.nameLength, Math.min(name.length, LONGEST_NAME_FIELD));
    index.write(name, at + FIXED_BYTES, 'latin1');
    at += rowSize(name);
  }
  return Buffer.concat([index, createHash('sha1').update(index).digest()]);
}
