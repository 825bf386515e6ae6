// An xz encoder that stores what is deflated already, as most of a jar is, and has liblzma compress the rest.
// The container is that of "The .xz File Format" 1.1.0: one stream, of one block, checked by CRC32.
import { buffer } from 'node:stream/consumers';
import lzma from 'lzma-native';

/** LZMA2's largest stored chunk. */
const PIECE = 2 ** 16;
const LONGEST_RUN = 2 ** 20;
const SAMPLE_STRIDE = 7;
/** A piece is compressed only if two of its bytes are equal this much more often than in random data. */
const LEAST_REGULARITY = 1.5;

const MAGIC = Buffer.from('fd377a585a00', 'hex');
const STREAM_FLAGS = Buffer.from([0, 1]);
/** 12 bytes with its checksum; one filter, LZMA2, with the 256 KiB dictionary of preset 0. */
const BLOCK_HEADER = Buffer.from([2, 0, 0x21, 1, 12, 0, 0, 0]);
const FILTERS = [{ id: 'LZMA_FILTER_LZMA2', options: { preset: 0 } }];

interface Run {
  pieces: Buffer[];
  isStored: boolean;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value >>> 0);
  return bytes;
}

// The published types have it take and give strings.
const crc32 = lzma.crc32 as unknown as (bytes: Buffer, before?: number) => number;
const withCrc = (bytes: Buffer): Buffer => Buffer.concat([bytes, uint32(crc32(bytes))]);
const padding = (length: number): Buffer => Buffer.alloc((4 - (length % 4)) % 4);
const varint = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];

function looksIncompressible(piece: Buffer): boolean {
  const counts = new Uint32Array(256);
  for (let at = 0; at < piece.length; at += SAMPLE_STRIDE) counts[piece[at]!]!++;
  const alike = counts.reduce((sum, count) => sum + count * (count - 1), 0);
  return alike * 256 < LEAST_REGULARITY * (piece.length / SAMPLE_STRIDE) ** 2;
}

/** Cut by position and content alone, so the bytes do not depend on how the input arrives. */
async function* splitIntoRuns(input: AsyncIterable<Buffer>): AsyncGenerator<Run> {
  let run: Run = { pieces: [], isStored: false };
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of input) {
    for (rest = Buffer.concat([rest, chunk]); rest.length > PIECE; rest = rest.subarray(PIECE)) {
      const piece = rest.subarray(0, PIECE);
      const isStored = looksIncompressible(piece);
      if (isStored !== run.isStored || run.pieces.length * PIECE === LONGEST_RUN) {
        yield run;
        run = { pieces: [], isStored };
      }
      run.pieces.push(piece);
    }
  }
  if (run.isStored) yield run;
  yield { pieces: [...(run.isStored ? [] : run.pieces), rest], isStored: false };
}

/** LZMA2 chunks that start by resetting the dictionary, so runs can be made apart and joined. */
async function encode({ pieces, isStored }: Run): Promise<Buffer> {
  if (isStored) return Buffer.concat(pieces.flatMap((piece) => [Buffer.from([1, 0xff, 0xff]), piece]));
  const encoder = lzma.createStream('rawEncoder', { filters: FILTERS } as lzma.LzmaOptions);
  encoder.end(Buffer.concat(pieces));
  const withEndMarker = await buffer(encoder);
  return withEndMarker.subarray(0, -1);
}

function indexAndFooter(encodedSize: number, size: number, crc: number): Buffer {
  const unpaddedSize = withCrc(BLOCK_HEADER).length + encodedSize + 1 + 4;
  const records = Buffer.from([0, 1, ...varint(unpaddedSize), ...varint(size)]);
  const index = withCrc(Buffer.concat([records, padding(records.length)]));
  const footer = Buffer.concat([uint32(index.length / 4 - 1), STREAM_FLAGS]);
  const blockEnd = [Buffer.from([0]), padding(unpaddedSize), uint32(crc)];
  return Buffer.concat([...blockEnd, index, uint32(crc32(footer)), footer, Buffer.from('YZ')]);
}

export async function* fastXz(input: AsyncIterable<Buffer>, threads: number): AsyncGenerator<Buffer> {
  const encoding: Promise<Buffer>[] = [];
  let [size, encodedSize, crc] = [0, 0, 0];
  async function* drainTo(length: number): AsyncGenerator<Buffer> {
    while (encoding.length > length) {
      const encoded = await encoding.shift()!;
      encodedSize += encoded.length;
      yield encoded;
    }
  }

  yield Buffer.concat([MAGIC, withCrc(STREAM_FLAGS), withCrc(BLOCK_HEADER)]);
  for await (const run of splitIntoRuns(input)) {
    for (const piece of run.pieces) [size, crc] = [size + piece.length, crc32(piece, crc)];
    const encoded = encode(run);
    // A rejection is thrown later, when this run's result is awaited.
    encoded.catch(() => {});
    encoding.push(encoded);
    yield* drainTo(threads * 4);
  }
  yield* drainTo(0);
  yield indexAndFooter(encodedSize, size, crc);
}
