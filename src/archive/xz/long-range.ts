// Compresses jars against each other. Two versions of a jar share whole deflated classes, megabytes apart.
// liblzma finds those only by indexing every byte, at 7 bytes of memory and a cache miss or two for each. Such
// matches are long, so indexing one position in 32 finds them too, and a small index finds the near ones.
import { type Encoded, xzStream } from './container.js';
import { Lzma2Writer } from './lzma2-writer.js';

// Under Jest each use of a global is slow, and these are used for every byte.
const { imul, max } = Math;

const WINDOW = 2 ** 26;
/** What a full window forgets at once. */
const SLIDE = WINDOW / 8;
const NEAR_INDEX_BITS = 17;
const FAR_INDEX_BITS = 22;
/** A position enters the far index if these bits of its hash are 0. Content decides, so copies agree. */
const SAMPLE_MASK = 31 << 8;
const NEAR_KEY_LENGTH = 4;
const FAR_KEY_LENGTH = 12;
/** A match that was broken by a changed date or checksum goes on within this many bytes. */
const LONGEST_GAP = 24;
/** About how many bytes it takes to name a match at a recent distance, and at a new one. */
const COST = { recent: 1, new: 3 };
const GOLDEN_RATIO = 0x9e3779b1;

class LongRangeEncoder {
  private readonly window = Buffer.alloc(WINDOW);
  private readonly words = new DataView(this.window.buffer);
  /** The last position with each hash. It is only a guess, and 0 where there is none. */
  private readonly near = new Int32Array(2 ** NEAR_INDEX_BITS);
  private readonly far = new Int32Array(2 ** FAR_INDEX_BITS);
  private readonly writer = new Lzma2Writer(this.window);
  /** The bytes before `written` are encoded, and those before `filled` are in the window. */
  private written = 0;
  private filled = 0;
  /** The best match at the current position, with the bytes that it saves. */
  private readonly best = { start: 0, end: 0, distance: 0, gain: 0 };

  encode(block: Buffer): Buffer[] {
    if (this.filled + block.length > WINDOW) this.slide();
    this.filled += block.copy(this.window, this.filled);
    const { best, writer } = this;
    for (let at = this.written; at + FAR_KEY_LENGTH <= this.filled; at++) {
      this.visit(at);
      if (best.gain === 0) continue;
      writer.literals(this.written, best.start);
      writer.match(best.start, best.end, best.distance);
      [this.written, best.gain] = [best.end, 0];
    }
    writer.literals(this.written, this.filled);
    this.written = this.filled;
    return writer.flush(this.filled);
  }

  /** Indexes a position. Unless a match covers it already, the candidates that it replaces are tried. */
  private visit(at: number): void {
    const { words, near, far } = this;
    const isOpen = at >= this.written;
    if (isOpen && at - this.written < LONGEST_GAP)
      for (const distance of this.writer.recentDistances) this.consider(at, at - distance, COST.recent);

    const word = words.getInt32(at, true);
    const hash = imul(word, GOLDEN_RATIO);
    const nearSlot = hash >>> (32 - NEAR_INDEX_BITS);
    if (isOpen && words.getInt32(near[nearSlot]!, true) === word)
      this.consider(at, near[nearSlot]!, COST.new);
    near[nearSlot] = at;

    if ((hash & SAMPLE_MASK) !== 0) return;
    let farHash = hash;
    for (let offset = NEAR_KEY_LENGTH; offset < FAR_KEY_LENGTH; offset += 4)
      farHash = imul(farHash ^ (farHash >>> 15) ^ words.getInt32(at + offset, true), GOLDEN_RATIO);
    const farSlot = farHash >>> (32 - FAR_INDEX_BITS);
    if (isOpen) this.consider(at, far[farSlot]!, COST.new);
    far[farSlot] = at;
  }

  /** A match grows backwards too, since the far index finds it only some way in. */
  private consider(at: number, candidate: number, cost: number): void {
    const { window, best } = this;
    if (candidate <= 0 || window[candidate] !== window[at]) return;
    const distance = at - candidate;
    let start = at;
    let end = at;
    while (end < this.filled && window[end] === window[end - distance]) end++;
    while (start > this.written && start > distance && window[start - 1] === window[start - 1 - distance])
      start--;
    const gain = end - start - cost;
    if (gain > best.gain) Object.assign(best, { start, end, distance, gain });
  }

  private slide(): void {
    // The writer looks back by the last distance, which may be about to leave the window.
    this.writer.resetState();
    this.window.copyWithin(0, SLIDE, this.filled);
    this.written = this.filled -= SLIDE;
    for (const index of [this.near, this.far])
      for (let slot = 0; slot < index.length; slot++) index[slot] = max(index[slot]! - SLIDE, 0);
  }
}

async function* encodeInTurn(blocks: AsyncIterable<Buffer>): AsyncGenerator<Encoded> {
  const encoder = new LongRangeEncoder();
  for await (const plain of blocks) yield { plain, chunks: encoder.encode(plain) };
}

/** No block may be larger than 2 MiB. */
export function longRangeXz(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  return xzStream(encodeInTurn(blocks), WINDOW);
}
