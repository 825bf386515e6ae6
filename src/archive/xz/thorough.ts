// Has liblzma compress everything, which suits sources and other text.
import { pipeline, Readable } from 'node:stream';
import lzma from 'lzma-native';

/** liblzma's LZMA_MODE_NORMAL, the slower and better of its two modes; the published types lack it. */
const NORMAL_MODE = 2;
const FILTERS = [
  { id: 'LZMA_FILTER_LZMA2', options: { dictSize: 4 * 2 ** 20, mode: NORMAL_MODE, depth: 1, lc: 0, pb: 0 } },
];
/** Each needs about 100 MB. */
const MOST_THREADS = 2;

/** liblzma cuts its blocks by size alone, so the bytes do not depend on `threads`. */
export async function* thoroughXz(blocks: AsyncIterable<Buffer>, threads: number): AsyncGenerator<Buffer[]> {
  const encoder = lzma.createStream('streamEncoder', {
    filters: FILTERS,
    blockSize: 16 * 2 ** 20,
    threads: Math.min(threads, MOST_THREADS),
  } as lzma.LzmaOptions);
  // A failure on either side ends the loop below with that error.
  pipeline(Readable.from(blocks, { objectMode: false }), encoder, () => {});
  for await (const chunk of encoder) yield [chunk as Buffer];
}
