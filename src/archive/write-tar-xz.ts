import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { availableParallelism } from 'node:os';
import { Duplex, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import lzma from 'lzma-native';
import { type Header, type Pack, pack } from 'tar-stream';
import { nameToBytes, onDisk } from '../system/byte-names.js';
import { watching } from '../system/streams.js';
import { byCodeUnits } from '../system/text.js';
import { meter, type Work } from '../system/work.js';
import { fastXz } from './fast-xz.js';
import { TAR_BLOCK, tarChecksum } from './format.js';

export type Compression = 'fast' | 'best';

export type Member =
  | { name: string; kind: 'folder' }
  | { name: string; kind: 'link'; target: string }
  | { name: string; kind: 'file'; executable: boolean; size: number; source: string | Buffer };

/** liblzma's LZMA_MODE_NORMAL, the slower and better of its two modes; the published types lack it. */
const NORMAL_MODE = 2;
/** Jars repeat long stretches of one another and little else, so one candidate for a match is enough. */
const BEST_FILTERS = [
  {
    id: 'LZMA_FILTER_LZMA2',
    options: { dictSize: 4 * 2 ** 20, mode: NORMAL_MODE, depth: 1, lc: 0, pb: 0 },
  },
];

// The number of threads is capped by the memory that each needs.
const ENCODERS: Record<Compression, (threads: number) => Duplex> = {
  fast: (threads) => Duplex.from((tar: AsyncIterable<Buffer>) => fastXz(tar, Math.min(threads, 4))),
  // It cuts blocks by size alone, so the bytes do not depend on the number of threads.
  best: (threads) =>
    lzma.createStream('streamEncoder', {
      filters: BEST_FILTERS,
      blockSize: 16 * 2 ** 20,
      threads: Math.min(threads, 2),
    } as lzma.LzmaOptions),
};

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

/** Joins tar's many small pieces, because each write to the encoder costs a thread-pool job. */
async function* inLargeChunks(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let gathered: Buffer[] = [];
  let size = 0;
  for await (const piece of pieces) {
    gathered.push(piece);
    size += piece.length;
    if (size < CHUNK) continue;
    yield Buffer.concat(gathered);
    [gathered, size] = [[], 0];
  }
  yield Buffer.concat(gathered);
}

interface WriteOptions {
  label: string;
  compression: Compression;
  work: Work;
  threads?: number;
}

/** The same members give the same bytes, on any machine and at any time. */
export async function writeTarXz(
  path: string,
  members: Member[],
  { label, compression, work, threads = availableParallelism() }: WriteOptions,
): Promise<{ sha256: string; size: number }> {
  const total = members.reduce(
    (sum, member) => sum + TAR_BLOCK + (member.kind === 'file' ? member.size : 0),
    0,
  );
  const advance = meter(work, { label, total, unit: 'bytes' });
  const hash = createHash('sha256');

  const tar = pack();
  async function fill(): Promise<void> {
    for (const member of members.toSorted((left, right) => byCodeUnits(left.name, right.name)))
      await addMember(tar, member);
    tar.finalize();
  }
  const chunks = Readable.from(inLargeChunks(tar as AsyncIterable<Buffer>), { objectMode: false });
  // The first member can fail before anything reads the tar.
  tar.on('error', (error) => chunks.destroy(error));
  fill().catch((error: Error) => tar.destroy(error));
  await pipeline(
    chunks,
    watching((chunk) => advance(chunk.length)),
    ENCODERS[compression](threads),
    watching((chunk) => hash.update(chunk)),
    fs.createWriteStream(path),
    { signal: work.signal },
  );
  return { sha256: hash.digest('hex'), size: fs.statSync(path).size };
}
