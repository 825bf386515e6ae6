// How git frames and names an object.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { onDisk } from '../system/byte-names.js';
import { Problem } from '../system/errors.js';

/** Larger files are streamed, so that memory does not grow with them. */
export const LARGEST_IN_MEMORY = 16 * 2 ** 20;
export const STREAM_CHUNK = 2 ** 20;

const header = (type: string, size: number): Buffer => Buffer.from(`${type} ${size}\0`);

export function hashObject(type: string, content: Buffer): string {
  return createHash('sha1').update(header(type, content.length)).update(content).digest('hex');
}

/** The bytes of a file in .git/objects. */
export function looseObject(type: string, content: Buffer, level: number): Buffer {
  const framed = Buffer.concat([header(type, content.length), content]);
  return deflateSync(framed, { level, chunkSize: framed.length + 1024 });
}

export interface GitObject {
  type: string;
  content: Buffer;
}

/** Undefined where the bytes are cut short or fail zlib's checksum. */
export function parseLooseObject(bytes: Buffer): GitObject | undefined {
  try {
    const framed = inflateSync(bytes);
    return {
      type: framed.toString('latin1', 0, framed.indexOf(' ')),
      content: framed.subarray(framed.indexOf(0) + 1),
    };
  } catch {
    return undefined;
  }
}

export async function* framedFile(path: string, size: number): AsyncGenerator<Buffer> {
  yield header('blob', size);
  let read = 0;
  for await (const chunk of fs.createReadStream(onDisk(path), { highWaterMark: STREAM_CHUNK })) {
    read += (chunk as Buffer).length;
    yield chunk as Buffer;
  }
  if (read !== size) {
    throw new Problem(`${path} changed while it was being read.`, [
      'Wait for the program that is writing it to finish, then try again.',
    ]);
  }
}

export async function* withoutHeader(framed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const chunk of framed) {
    yield isFirst ? chunk.subarray(chunk.indexOf(0) + 1) : chunk;
    isFirst = false;
  }
}

export async function hashFile(path: string, size: number): Promise<string> {
  if (size <= LARGEST_IN_MEMORY) return hashObject('blob', fs.readFileSync(onDisk(path)));
  const hash = createHash('sha1');
  for await (const chunk of framedFile(path, size)) hash.update(chunk);
  return hash.digest('hex');
}
