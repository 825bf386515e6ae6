// Lists a zip and reads single small entries, for looking into jars. A kit has a hundred thousand entries, and yauzl
// makes two asynchronous reads for each. The layout is that of PKWARE's APPNOTE.TXT, section 4.3.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import * as zlib from 'node:zlib';
import { nameFromBytes, onDisk } from '../system/byte-names.js';

export interface ZipEntry {
  name: string;
  size: number;
  /** Only while the zip is open. */
  read(): Buffer;
}

/** Gives fewer bytes at the end of the zip. */
type ReadAt = (position: number, length: number) => Buffer;

const END = { signature: Buffer.from('PK\x05\x06', 'latin1'), size: 22, longestComment: 0xffff };
const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 };
const ZIP64_END = { signature: 0x06064b50, size: 56 };
const DIRECTORY_HEADER = { signature: 0x02014b50, size: 46 };
const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
/** In a field of four bytes: the value is in the entry's ZIP64 extra field, whose id is 1. */
const IN_ZIP64 = 0xffffffff;
const METHOD = { stored: 0, deflated: 8 };

const uint64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));
const startsWith = (bytes: Buffer, { signature, size }: typeof LOCAL_HEADER, at = 0): boolean =>
  at >= 0 && at + size <= bytes.length && bytes.readUInt32LE(at) === signature;

/** `shift` is the length of what was put in front of the zip, such as a start script. */
function readDirectory(readAt: ReadAt, zipSize: number): { directory: Buffer; shift: number } {
  const tailStart = Math.max(zipSize - END.longestComment - END.size - ZIP64_LOCATOR.size, 0);
  const tail = readAt(tailStart, zipSize - tailStart);
  const end = tail.length < END.size ? -1 : tail.lastIndexOf(END.signature, tail.length - END.size);
  if (end < 0) throw new Error('the list of its files is missing from its end');
  let [size, offset] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  let shift = tailStart + end - size - offset;
  if (startsWith(tail, ZIP64_LOCATOR, end - ZIP64_LOCATOR.size)) {
    const record = readAt(uint64(tail, end - ZIP64_LOCATOR.size + 8), ZIP64_END.size);
    if (!startsWith(record, ZIP64_END)) throw new Error('the list of its files is damaged');
    [size, offset, shift] = [uint64(record, 40), uint64(record, 48), 0];
  }
  if (shift < 0) throw new Error('a part of it is missing');
  return { directory: readAt(offset + shift, size), shift };
}

/** An entry's size, compressed size and offset. */
function extentOf(header: Buffer): number[] {
  const fields = [24, 20, 42].map((at) => header.readUInt32LE(at));
  if (!fields.includes(IN_ZIP64)) return fields;
  let extra = DIRECTORY_HEADER.size + header.readUInt16LE(28);
  while (header.readUInt16LE(extra) !== 1) extra += 4 + header.readUInt16LE(extra + 2);
  let taken = 0;
  return fields.map((field) => (field === IN_ZIP64 ? uint64(header, extra + 4 + 8 * taken++) : field));
}

function readContent(readAt: ReadAt, header: Buffer, name: string, shift: number): Buffer {
  const [size, compressedSize, offset] = extentOf(header) as [number, number, number];
  const method = header.readUInt16LE(10);
  if (header.readUInt16LE(8) & 1) throw new Error('it is protected by a password');
  if (method !== METHOD.stored && method !== METHOD.deflated)
    throw new Error(`${name} is compressed in a way that Java cannot read`);
  const local = readAt(offset + shift, LOCAL_HEADER.size);
  if (!startsWith(local, LOCAL_HEADER)) throw new Error(`${name} is not where the list of files says`);
  const start = offset + shift + LOCAL_HEADER.size + local.readUInt16LE(26) + local.readUInt16LE(28);
  const stored = readAt(start, compressedSize);
  const content =
    method === METHOD.stored ? stored : zlib.inflateRawSync(stored, { maxOutputLength: size + 1 });
  // Node.js has crc32 from 20.15 on.
  const checksum = (zlib.crc32 as typeof zlib.crc32 | undefined)?.(content);
  if (content.length !== size || (checksum !== undefined && checksum !== header.readUInt32LE(16)))
    throw new Error(`${name} fails its checksum`);
  return content;
}

function* entriesOf(readAt: ReadAt, zipSize: number): Generator<ZipEntry, void> {
  const { directory, shift } = readDirectory(readAt, zipSize);
  for (let next = 0; next < directory.length;) {
    const at = next;
    if (!startsWith(directory, DIRECTORY_HEADER, at)) throw new Error('the list of its files is damaged');
    const nameEnd = at + DIRECTORY_HEADER.size + directory.readUInt16LE(at + 28);
    next = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
    const text = directory.toString('utf8', at + DIRECTORY_HEADER.size, nameEnd);
    const name = text.includes('\ufffd')
      ? nameFromBytes(directory.subarray(at + DIRECTORY_HEADER.size, nameEnd))
      : text;
    const size = directory.readUInt32LE(at + 24);
    yield {
      name,
      size: size === IN_ZIP64 ? extentOf(directory.subarray(at))[0]! : size,
      read: () => readContent(readAt, directory.subarray(at), name, shift),
    };
  }
}

/** The entries in the order of the zip's directory. A folder's name ends in a slash. */
export function* listZip(source: string | Buffer): Generator<ZipEntry, void> {
  if (typeof source !== 'string')
    return yield* entriesOf(
      (position, length) => source.subarray(position, position + length),
      source.length,
    );
  const file = openSync(onDisk(source), 'r');
  try {
    const { size } = fstatSync(file);
    yield* entriesOf((position, length) => {
      const bytes = Buffer.allocUnsafe(Math.max(Math.min(length, size - position), 0));
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, position));
    }, size);
  } finally {
    closeSync(file);
  }
}
