import { once } from 'node:events';
import * as fs from 'node:fs';
import type { Readable } from 'node:stream';
import { type Header, type Pack, pack } from 'tar-stream';
import { nameToBytes, onDisk } from '../system/byte-names.js';
import { TAR_BLOCK, tarChecksum } from './format.js';

export type Member =
  | { name: string; kind: 'folder' }
  | { name: string; kind: 'link'; target: string }
  | { name: string; kind: 'file'; executable: boolean; size: number; source: string | Buffer };

// Not 1970: zip and jar tools reject times before 1980.
const FIXED_TIME = new Date('2000-01-01T00:00:00Z');
const CHUNK = 2 ** 20;

/** GNU's record for a name of any bytes; the library can write only UTF-8. */
function rawNameRecord(type: 'L' | 'K', name: string): Buffer {
  const bytes = nameToBytes(`${name}\0`);
  const record = Buffer.alloc(TAR_BLOCK * (1 + Math.ceil(bytes.length / TAR_BLOCK)));
  record.write('././@LongLink');
  record.write(
    ['0000644', '0000000', '0000000', bytes.length.toString(8).padStart(11, '0'), '00000000000'].join('\0'),
    100,
  );
  record.write(type, 156);
  record.write('ustar  ', 257);
  record.write(`${tarChecksum(record.subarray(0, TAR_BLOCK)).toString(8).padStart(6, '0')}\0 `, 148);
  bytes.copy(record, TAR_BLOCK);
  return record;
}

function headerFor(tar: Pack, member: Member): Partial<Header> & { name: string } {
  const target = member.kind === 'link' ? member.target : undefined;
  // GNU tar converts pax names by the locale, and a build farm's may be plain C.
  const isRaw = /[^ -~]/.test(member.name + (target ?? ''));
  if (isRaw) tar.push(rawNameRecord('L', member.name));
  if (isRaw && target) tar.push(rawNameRecord('K', target));
  const common = { name: isRaw ? 'raw' : member.name, mtime: FIXED_TIME, uname: 'root', gname: 'root' };
  if (member.kind === 'folder') return { ...common, type: 'directory', mode: 0o755 };
  if (member.kind === 'link')
    return { ...common, type: 'symlink', mode: 0o777, linkname: isRaw ? 'raw' : member.target };
  return { ...common, type: 'file', mode: member.executable ? 0o755 : 0o644, size: member.size };
}

async function addMember(tar: Pack, member: Member): Promise<void> {
  const { promise, callback } = promiseWithCallback();
  // It may be rejected while a file is being read, before anything awaits it.
  promise.catch(() => {});
  const sink = tar.entry(headerFor(tar, member), callback);
  sink.on('error', callback);
  if (member.kind === 'file') {
    const { source, size } = member;
    if (typeof source === 'string' && size > CHUNK) {
      for await (const chunk of fs.createReadStream(onDisk(source), { highWaterMark: CHUNK })) {
        if (!sink.write(chunk)) await Promise.race([once(sink as unknown as Readable, 'drain'), promise]);
      }
    } else if (size > 0) {
      sink.write(typeof source === 'string' ? fs.readFileSync(onDisk(source)) : source);
    }
    sink.end(null);
  }
  await promise;
}

function promiseWithCallback(): { promise: Promise<void>; callback: (error?: Error | null) => void } {
  let callback!: (error?: Error | null) => void;
  const promise = new Promise<void>((resolve, reject) => {
    callback = (error) => (error ? reject(error) : resolve());
  });
  return { promise, callback };
}

/** Cuts by position alone, so that what an encoder writes does not depend on how the pieces arrive. */
async function* inEqualChunks(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let [chunk, filled] = [Buffer.allocUnsafe(CHUNK), 0];
  for await (const piece of pieces) {
    for (let taken = 0; taken < piece.length;) {
      const copied = piece.copy(chunk, filled, taken);
      [taken, filled] = [taken + copied, filled + copied];
      if (filled < CHUNK) continue;
      yield chunk;
      [chunk, filled] = [Buffer.allocUnsafe(CHUNK), 0];
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** The members as tar, in chunks of 1 MiB. Unless `isLast`, more members can follow. */
export function tarChunks(members: Member[], { isLast }: { isLast: boolean }): AsyncGenerator<Buffer> {
  const tar = pack();
  async function fill(): Promise<void> {
    for (const member of members) await addMember(tar, member);
    if (isLast) tar.finalize();
    else tar.push(null);
  }
  async function* pieces(): AsyncGenerator<Buffer> {
    fill().catch((error: Error) => tar.destroy(error));
    yield* tar as AsyncIterable<Buffer>;
  }
  return inEqualChunks(pieces());
}
