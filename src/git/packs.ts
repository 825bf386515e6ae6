import * as fs from 'node:fs';
import type { Readable } from 'node:stream';
import { createInflate, inflateSync } from 'node:zlib';
import { ifPresent, listFolder, readAt } from '../system/files.js';

// The formats are those of gitformat-pack(5).
const TYPE_NAMES = ['', 'commit', 'tree', 'blob', 'tag'];
const [OFFSET_DELTA, REF_DELTA] = [6, 7];
const INDEX_START = 'ff744f6300000002';
const [FANOUT_AT, NAMES_AT, OID_BYTES] = [8, 8 + 256 * 4, 20];
const LONGEST_HEADER = 32;

interface Entry {
  pack: string;
  kind: number;
  size: number;
  dataAt: number;
  /** What a delta applies to: an offset in this pack, or an object id. */
  base?: number | string;
}

function offsetIn(index: Buffer, oid: Buffer): number | undefined {
  const upTo = (byte: number): number => (byte < 0 ? 0 : index.readUInt32BE(FANOUT_AT + byte * 4));
  const offsetsAt = NAMES_AT + upTo(255) * (OID_BYTES + 4);
  for (let at = upTo(oid[0]! - 1); at < upTo(oid[0]!); at++) {
    const nameAt = NAMES_AT + at * OID_BYTES;
    if (oid.compare(index, nameAt, nameAt + OID_BYTES) !== 0) continue;
    const offset = index.readUInt32BE(offsetsAt + at * 4);
    if (offset < 2 ** 31) return offset;
    return Number(index.readBigUInt64BE(offsetsAt + upTo(255) * 4 + (offset - 2 ** 31) * 8));
  }
  return undefined;
}

function entryAt(pack: string, offset: number): Entry {
  const header = readAt(pack, offset, LONGEST_HEADER);
  const kind = (header[0]! >> 4) & 7;
  let [at, size] = [0, header[0]! & 15];
  for (let weight = 16; header[at++]! & 128; weight *= 128) size += (header[at]! & 127) * weight;
  if (kind === REF_DELTA) {
    const base = header.toString('hex', at, at + OID_BYTES);
    return { pack, kind, size, base, dataAt: offset + at + OID_BYTES };
  }
  if (kind !== OFFSET_DELTA) return { pack, kind, size, dataAt: offset + at };
  let distance = header[at]! & 127;
  while (header[at++]! & 128) distance = (distance + 1) * 128 + (header[at]! & 127);
  return { pack, kind, size, base: offset - distance, dataAt: offset + at };
}

function findIn(indexes: Map<string, Buffer>, oid: string): Entry | undefined {
  for (const [path, index] of indexes) {
    if (index.toString('hex', 0, FANOUT_AT) !== INDEX_START) continue;
    const offset = offsetIn(index, Buffer.from(oid, 'hex'));
    if (offset !== undefined) return ifPresent(() => entryAt(path.replace(/idx$/, 'pack'), offset));
  }
  return undefined;
}

function applyDelta(base: Buffer, delta: Buffer): Buffer {
  const parts: Buffer[] = [];
  let at = 0;
  const numberOf = (presentBytes: number): number =>
    [0, 1, 2, 3].reduce(
      (sum, byte) => sum + (presentBytes & (1 << byte) ? delta[at++]! * 256 ** byte : 0),
      0,
    );
  // It opens with the sizes before and after, which the parts imply.
  for (let sizes = 0; sizes < 2; at++) if (delta[at]! < 128) sizes++;
  while (at < delta.length) {
    const instruction = delta[at++]!;
    if (instruction < 128) {
      parts.push(delta.subarray(at, (at += instruction)));
    } else {
      const [from, length] = [numberOf(instruction & 15), numberOf((instruction >> 4) & 7) || 0x10000];
      parts.push(base.subarray(from, from + length));
    }
  }
  return Buffer.concat(parts);
}

/** Reads single objects after `git gc` or a clone. The library would hold the whole kit in memory for each. */
export class Packs {
  private indexes?: Map<string, Buffer>;

  constructor(private readonly folder: string) {}

  private loadIndexes(): Map<string, Buffer> {
    const paths = listFolder(this.folder)
      .filter((name) => name.endsWith('.idx'))
      .map((name) => `${this.folder}/${name}`);
    return (this.indexes = new Map(
      paths.map((path) => [path, this.indexes?.get(path) ?? fs.readFileSync(path)]),
    ));
  }

  /** Reloads the indexes after a miss, because the packager may run `git gc` while the wizard is open. */
  private find(oid: string): Entry | undefined {
    return (this.indexes && findIn(this.indexes, oid)) ?? findIn(this.loadIndexes(), oid);
  }

  private expand({ pack, kind, size, dataAt, base }: Entry): { type: string; content: Buffer } {
    const mostDeflated = Math.ceil(size * 1.2) + 64;
    const data = inflateSync(readAt(pack, dataAt, mostDeflated));
    if (base === undefined) return { type: TYPE_NAMES[kind]!, content: data };
    // A stored pack holds the base of each of its deltas.
    const { type, content } = this.expand(typeof base === 'number' ? entryAt(pack, base) : this.find(base)!);
    return { type, content: applyDelta(content, data) };
  }

  /** Of the content as it is stored: for a delta, that is the delta's. */
  sizeOf(oid: string): number | undefined {
    return this.find(oid)?.size;
  }

  read(oid: string): { type: string; content: Buffer } | undefined {
    const entry = this.find(oid);
    return entry && this.expand(entry);
  }

  /** The content of an object of at least one chunk, unless it is stored as a delta. */
  stream(oid: string, chunkSize: number): Readable | undefined {
    const entry = this.find(oid);
    if (!entry || entry.base !== undefined || entry.size < chunkSize) return undefined;
    const [rest, content] = [
      fs.createReadStream(entry.pack, { start: entry.dataAt }),
      createInflate({ chunkSize }),
    ];
    rest.on('error', (error) => content.destroy(error));
    // The pack goes on after this object.
    return rest.pipe(content).on('end', () => rest.destroy());
  }
}
