// LZMA's arithmetic coder. A probability is the chance of a 0, in 11 bits, and adapts to each bit that it codes.

const CERTAIN = 2 ** 11;
const ADAPTATION_SHIFT = 5;
const SMALLEST_RANGE = 2 ** 24;
const CARRY = 2 ** 32;

export const newProbabilities = (count: number): Uint16Array => new Uint16Array(count).fill(CERTAIN / 2);

export class RangeEncoder {
  /** The format starts with a zero byte. */
  length = 1;
  private readonly bytes: Buffer;
  private low = 0;
  private range = CARRY - 1;

  constructor(capacity: number) {
    this.bytes = Buffer.alloc(capacity);
  }

  private shiftOut(): void {
    if (this.low >= CARRY) {
      let at = this.length - 1;
      while (this.bytes[at] === 0xff) this.bytes[at--] = 0;
      this.bytes[at]!++;
    }
    this.bytes[this.length++] = this.low >>> 24;
    this.low = (this.low & 0xffffff) * 256;
    this.range *= 256;
  }

  /** Without branches, because the bits of deflated data cannot be predicted. */
  bit(probabilities: Uint16Array, index: number, bit: number): void {
    const probability = probabilities[index]!;
    const bound = (this.range >>> 11) * probability;
    this.low += bit * bound;
    this.range = bound + bit * (this.range - 2 * bound);
    probabilities[index] =
      probability +
      (1 - bit) * ((CERTAIN - probability) >> ADAPTATION_SHIFT) -
      bit * (probability >> ADAPTATION_SHIFT);
    if (this.range < SMALLEST_RANGE) this.shiftOut();
  }

  /** The highest bit first. Each has its own probability for every value of those before it. */
  tree(probabilities: Uint16Array, offset: number, bits: number, value: number): void {
    for (let node = 1, shift = bits - 1; shift >= 0; shift--) {
      const bit = (value >> shift) & 1;
      this.bit(probabilities, offset + node, bit);
      node = node * 2 + bit;
    }
  }

  reverseTree(probabilities: Uint16Array, offset: number, bits: number, value: number): void {
    for (let node = 1, shift = 0; shift < bits; shift++) {
      const bit = (value >> shift) & 1;
      this.bit(probabilities, offset + node, bit);
      node = node * 2 + bit;
    }
  }

  /** Bits that are as likely to be 0 as 1. */
  direct(bits: number, value: number): void {
    for (let shift = bits - 1; shift >= 0; shift--) {
      this.range >>>= 1;
      this.low += ((value >> shift) & 1) * this.range;
      if (this.range < SMALLEST_RANGE) this.shiftOut();
    }
  }

  finish(): Buffer {
    for (let byte = 0; byte < 4; byte++) this.shiftOut();
    return this.bytes.subarray(0, this.length);
  }
}
