import { decode, encode, type TextEncoding, UTF8 } from '../system/encoding.js';

/** How an editor saved a file. A merge ignores it, and the result keeps it. */
export interface TextStyle {
  encoding: TextEncoding;
  lineEnd: string;
  endsWithNewline: boolean;
}

export interface TextFile {
  lines: string[];
  style: TextStyle;
}

export const PLAIN_STYLE: TextStyle = { encoding: UTF8, lineEnd: '\n', endsWithNewline: true };

export async function parseTextFile(bytes: Buffer): Promise<TextFile> {
  const { text, encoding } = await decode(bytes);
  const tally = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const lineEnd =
    tally(/\r\n/g) > tally(/(?<!\r)\n/g) ? '\r\n' : tally(/\n/g) === 0 && tally(/\r/g) > 0 ? '\r' : '\n';
  const lines = text.split(lineEnd === '\r' ? lineEnd : /\r?\n/);
  const endsWithNewline = lines.at(-1) === '';
  return {
    lines: endsWithNewline ? lines.slice(0, -1) : lines,
    style: { encoding, lineEnd, endsWithNewline },
  };
}

export function formatTextFile({ lines, style }: TextFile): Promise<Buffer> {
  const ending = style.endsWithNewline && lines.length > 0 ? style.lineEnd : '';
  return encode(lines.join(style.lineEnd) + ending, style.encoding);
}

export function sameLines(left: readonly string[], right: readonly string[]): boolean {
  return left.length === right.length && left.every((line, at) => line === right[at]);
}
