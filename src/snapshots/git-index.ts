import { createHash } from 'node:crypto';
import type { Stats } from 'node:fs';
import { nameAsLatin1 } from '../system/byte-names.js';
import { gitMode, type Tree } from './tree.js';

const FIXED_BYTES = 62;
const LONGEST_NAME_FIELD = 0xfff;

const rowSize = (name: string): number => (FIXED_BYTES + name.length + 8) & ~7;

/**
 * Git's index, version 2, in one pass; the library rewrites the whole file for each entry.
 * Git reads a file that has no stats here, and so never takes an edit for clean.
 */
export function encodeIndex(tree: Tree, statsOf: (path: string) => Stats | undefined): Buffer {
  const paths = new Map<string, string>();
  tree.forEach(({ kind }, path) => kind !== 'folder' && paths.set(nameAsLatin1(path), path));
  const names = [...paths.keys()].sort();
  const index = Buffer.alloc(names.reduce((size, name) => size + rowSize(name), 12));
  const view = new DataView(index.buffer, index.byteOffset);
  index.write('DIRC');
  view.setUint32(4, 2);
  view.setUint32(8, names.length);

  let at = 12;
  const setField = (value: number, position: number): void => view.setUint32(at + position * 4, value);
  for (const name of names) {
    const path = paths.get(name)!;
    const entry = tree.get(path)!;
    const stats = statsOf(path);
    if (stats) {
      const { ctimeMs, mtimeMs, dev, ino, uid, gid, size } = stats;
      [
        ctimeMs / 1000,
        (ctimeMs % 1000) * 1e6,
        mtimeMs / 1000,
        (mtimeMs % 1000) * 1e6,
        dev,
        ino,
        0,
        uid,
        gid,
        size,
      ].forEach(setField);
    }
    setField(parseInt(gitMode(entry), 8), 6);
    index.write(entry.oid, at + 40, 'hex');
    view.setUint16(at + 60, Math.min(name.length, LONGEST_NAME_FIELD));
    index.write(name, at + FIXED_BYTES, 'latin1');
    at += rowSize(name);
  }
  return Buffer.concat([index, createHash('sha1').update(index).digest()]);
}
