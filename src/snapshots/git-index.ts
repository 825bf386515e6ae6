import { createHash } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { nameToBytes } from '../system/byte-names.js';
import { gitMode, type Tree } from './tree.js';

const FIXED_BYTES = 62;
const LONGEST_NAME_FIELD = 0xfff;
const NANOSECONDS = 1_000_000_000n;

/**
 * Git's index, version 2, in one pass; the library rewrites the whole file for each entry.
 * Git reads a file that has no stats here, and so never takes an edit for clean.
 */
export function encodeIndex(tree: Tree, stats: Map<string, BigIntStats>): Buffer {
  const files = [...tree]
    .filter(([, { kind }]) => kind !== 'folder')
    .map(([path, entry]) => ({ name: nameToBytes(path).toString('latin1'), entry, stats: stats.get(path) }))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
  const rowSize = (name: string): number => (FIXED_BYTES + name.length + 8) & ~7;
  const index = Buffer.alloc(files.reduce((size, { name }) => size + rowSize(name), 12));
  index.write('DIRC');
  index.writeUInt32BE(2, 4);
  index.writeUInt32BE(files.length, 8);

  let at = 12;
  for (const { name, entry, stats } of files) {
    if (stats) {
      const { ctimeNs, mtimeNs, dev, ino, uid, gid, size } = stats;
      const times = [
        ctimeNs / NANOSECONDS,
        ctimeNs % NANOSECONDS,
        mtimeNs / NANOSECONDS,
        mtimeNs % NANOSECONDS,
      ];
      [...times, dev, ino, 0n, uid, gid, size].forEach((field, position) => {
        index.writeUInt32BE(Number(field & 0xffffffffn), at + position * 4);
      });
    }
    index.writeUInt32BE(parseInt(gitMode(entry), 8), at + 24);
    index.write(entry.oid, at + 40, 'hex');
    index.writeUInt16BE(Math.min(name.length, LONGEST_NAME_FIELD), at + 60);
    index.write(name, at + FIXED_BYTES, 'latin1');
    at += rowSize(name);
  }
  return Buffer.concat([index, createHash('sha1').update(index).digest()]);
}
