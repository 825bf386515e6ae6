// Spells literals and matches as LZMA2 chunks. The names follow the LZMA specification.
// The properties lc, lp and pb are all 0: in deflated data neither the previous byte nor the position tells anything.
import { LARGEST_CHUNK, storedChunk } from './container.js';
import { newProbabilities, RangeEncoder } from './range-encoder.js';

const SHORTEST_MATCH = 2;
const LONGEST_MATCH = 273;
/** More than any one symbol and the end of a chunk take up. */
const CHUNK_MARGIN = 64;
const STATES = 12;
/** In the states below this, the last symbol was a literal. */
const AFTER_MATCH = 7;
const STATE_AFTER_LITERAL = [0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 4, 5];
const FIRST_DIRECT_SLOT = 14;
const ALIGN_BITS = 4;
const CONTROL = { goesOn: 0x80, resetsState: 0xc0, resetsDictionary: 0xe0 };

class LengthModel {
  private readonly choices = newProbabilities(2);
  private readonly low = newProbabilities(8);
  private readonly middle = newProbabilities(8);
  private readonly high = newProbabilities(256);

  encode(coder: RangeEncoder, length: number): void {
    const value = length - SHORTEST_MATCH;
    coder.bit(this.choices, 0, Number(value >= 8));
    if (value < 8) return coder.tree(this.low, 0, 3, value);
    coder.bit(this.choices, 1, Number(value >= 16));
    if (value < 16) coder.tree(this.middle, 0, 3, value - 8);
    else coder.tree(this.high, 0, 8, value - 16);
  }
}

/** What the decoder learns from the symbols, and so the encoder must. */
class SymbolModel {
  /** The last four distances, which are cheap to use again. */
  readonly recent = [1, 1, 1, 1];
  private state = 0;
  private readonly isMatch = newProbabilities(STATES);
  private readonly isRepeat = newProbabilities(STATES);
  private readonly isOlderThan = [0, 1, 2].map(() => newProbabilities(STATES));
  private readonly isLongRepeat = newProbabilities(STATES);
  private readonly literals = newProbabilities(0x300);
  private readonly slots = newProbabilities(4 * 64);
  private readonly shortDistances = newProbabilities(128);
  private readonly alignment = newProbabilities(2 ** ALIGN_BITS);
  private readonly matchLengths = new LengthModel();
  private readonly repeatLengths = new LengthModel();

  literal(coder: RangeEncoder, window: Buffer, at: number): void {
    coder.bit(this.isMatch, this.state, 0);
    if (this.state < AFTER_MATCH) coder.tree(this.literals, 0, 8, window[at]!);
    else this.literalAfterMatch(coder, window[at]!, window[at - this.recent[0]!]!);
    this.state = STATE_AFTER_LITERAL[this.state]!;
  }

  /** The byte that would have continued the match is the context, up to the first bit that differs. */
  private literalAfterMatch(coder: RangeEncoder, byte: number, expected: number): void {
    for (let node = 1, shift = 7, agrees = true; shift >= 0; shift--) {
      const [bit, expectedBit] = [(byte >> shift) & 1, (expected >> shift) & 1];
      coder.bit(this.literals, (agrees ? 0x100 * (1 + expectedBit) : 0) + node, bit);
      agrees &&= bit === expectedBit;
      node = node * 2 + bit;
    }
  }

  match(coder: RangeEncoder, distance: number, length: number): void {
    const { state, recent } = this;
    const age = recent.indexOf(distance);
    coder.bit(this.isMatch, state, 1);
    coder.bit(this.isRepeat, state, Number(age >= 0));
    if (age < 0) {
      this.matchLengths.encode(coder, length);
      this.distance(coder, distance - 1, length);
      this.state = state < AFTER_MATCH ? 7 : 10;
    } else {
      for (let rank = 0; rank <= Math.min(age, 2); rank++)
        coder.bit(this.isOlderThan[rank]!, state, Number(age > rank));
      if (age === 0) coder.bit(this.isLongRepeat, state, 1);
      this.repeatLengths.encode(coder, length);
      this.state = state < AFTER_MATCH ? 8 : 11;
    }
    for (let rank = age < 0 ? 3 : age; rank > 0; rank--) recent[rank] = recent[rank - 1]!;
    recent[0] = distance;
  }

  /** A slot holds the position of the value's highest bit and the bit below it. The lower bits follow. */
  private distance(coder: RangeEncoder, value: number, length: number): void {
    const lowBits = 30 - Math.clz32(value);
    const slot = value < 4 ? value : 2 * (lowBits + 1) + ((value >> lowBits) & 1);
    coder.tree(this.slots, 64 * Math.min(length - SHORTEST_MATCH, 3), 6, slot);
    if (value < 4) return;
    const rest = value & ((1 << lowBits) - 1);
    if (slot < FIRST_DIRECT_SLOT) return coder.reverseTree(this.shortDistances, value - rest, lowBits, rest);
    coder.direct(lowBits - ALIGN_BITS, rest >> ALIGN_BITS);
    coder.reverseTree(this.alignment, 0, ALIGN_BITS, rest);
  }
}

/** Takes the symbols for consecutive bytes of a window. Call `flush` at least every 2 MiB, a chunk's limit. */
export class Lzma2Writer {
  private model = new SymbolModel();
  private coder = new RangeEncoder(LARGEST_CHUNK);
  private control = CONTROL.resetsDictionary;
  /** How many bytes the open chunk stands for. */
  private covered = 0;
  private readonly chunks: Buffer[] = [];

  constructor(private readonly window: Buffer) {}

  get recentDistances(): readonly number[] {
    return this.model.recent;
  }

  literals(start: number, end: number): void {
    for (let at = start; at < end; at++) {
      this.model.literal(this.coder, this.window, at);
      this.advance(at, 1);
    }
  }

  match(start: number, end: number, distance: number): void {
    for (let at = start; at < end;) {
      const length =
        end - at <= LONGEST_MATCH ? end - at : Math.min(LONGEST_MATCH, end - at - SHORTEST_MATCH);
      this.model.match(this.coder, distance, length);
      this.advance(at, length);
      at += length;
    }
  }

  /** The chunks since the last call. `end` is where the last symbol ended. */
  flush(end: number): Buffer[] {
    if (this.covered > 0) this.closeChunk(end);
    return this.chunks.splice(0);
  }

  /** Only between chunks. */
  resetState(): void {
    [this.model, this.control] = [new SymbolModel(), CONTROL.resetsState];
  }

  private advance(at: number, length: number): void {
    this.covered += length;
    if (this.coder.length > LARGEST_CHUNK - CHUNK_MARGIN) this.closeChunk(at + length);
  }

  private closeChunk(end: number): void {
    const { control, covered } = this;
    const compressed = this.coder.finish();
    if (compressed.length < covered) {
      const header = Buffer.alloc(control === CONTROL.goesOn ? 5 : 6);
      header.writeUIntBE(control * 2 ** 16 + covered - 1, 0, 3);
      header.writeUInt16BE(compressed.length - 1, 3);
      this.chunks.push(header, compressed);
      this.control = CONTROL.goesOn;
    } else {
      const copy = Buffer.from(this.window.subarray(end - covered, end));
      this.chunks.push(...storedChunk(copy, { resetsDictionary: control === CONTROL.resetsDictionary }));
      // The decoder never sees the symbols that the model has just learnt from.
      this.resetState();
    }
    [this.coder, this.covered] = [new RangeEncoder(LARGEST_CHUNK), 0];
  }
}
