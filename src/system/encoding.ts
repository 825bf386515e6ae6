import { isUtf8 } from 'node:buffer';
import { nameFromBytes, nameToBytes } from './byte-names.js';

export interface TextEncoding {
  name: string;
  hasMark: boolean;
  /** Nothing in the file says which code page it is in. */
  isGuess?: boolean;
}

export const UTF8: TextEncoding = { name: 'utf-8', hasMark: false };

const BYTE_ORDER_MARKS: [name: string, hex: string][] = [
  ['utf-8', 'efbbbf'],
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
];

// Without a byte order mark, UTF-16 and UTF-32 are recognised by the zero bytes of an ASCII first character.
const WIDE_STARTS: [name: string, hex: RegExp][] = [
  ['utf-32le', /^..000000/],
  ['utf-32be', /^000000/],
  ['utf-16le', /^..00..00/],
  ['utf-16be', /^00..00/],
];

/** Trusts the bytes before a declared encoding, because editors rarely update the declaration. */
function detectEncoding(bytes: Buffer, declared?: string): TextEncoding {
  const start = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([, hex]) => start.startsWith(hex));
  if (marked) return { name: marked[0], hasMark: true };
  const wide = WIDE_STARTS.find(([, hex]) => hex.test(start));
  if (wide) return { name: wide[0], hasMark: false };
  if (isUtf8(bytes)) return UTF8;
  const isNarrow = declared !== undefined && !/^(utf|iso-?8859-1$|us-ascii|latin-?1$)/i.test(declared);
  if (isNarrow) return { name: declared, hasMark: false };
  const mixed = [...nameFromBytes(bytes).replace(/\p{ASCII}+/gu, '')];
  if (mixed.filter((character) => character.isWellFormed()).length > mixed.length / 2) return UTF8;
  // Latin-1 has a character for every byte, so decoding and encoding again changes nothing.
  return {
    name: /[\x81\x8d\x8f\x90\x9d]/.test(bytes.toString('latin1')) ? 'latin1' : 'windows-1252',
    hasMark: false,
    isGuess: true,
  };
}

/** The one place where a user's file becomes text. */
export async function decode(
  bytes: Buffer,
  declared?: string,
): Promise<{ text: string; encoding: TextEncoding }> {
  const encoding = detectEncoding(bytes, declared);
  if (encoding.name === 'utf-8') {
    // A stray byte among UTF-8 was most likely pasted from Latin-1.
    const text = nameFromBytes(bytes).replace(/\p{Surrogate}/gu, (stray) =>
      nameToBytes(stray).toString('latin1'),
    );
    return { text: text.replace(/^\ufeff/, ''), encoding };
  }
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding.name)) return decode(bytes);
  return { text: iconv.decode(bytes, encoding.name), encoding };
}

/** For code that cannot wait for `decode`, and looks only for ASCII words, such as the tags of a build file. */
export function decodeRoughly(bytes: Buffer): string {
  const { name } = detectEncoding(bytes);
  if (name === 'utf-8') return bytes.toString().replace(/^\ufeff/, '');
  const text = bytes.toString('latin1');
  return /^utf-(16|32)/.test(name) ? text.replaceAll('\0', '').replace(/^(\xff\xfe|\xfe\xff)/, '') : text;
}

/** Falls back to UTF-8 where the encoding cannot hold the text. */
export async function encode(text: string, { name, hasMark }: TextEncoding): Promise<Buffer> {
  if (name === 'utf-8') return Buffer.from(hasMark ? `\ufeff${text}` : text);
  const { default: iconv } = await import('iconv-lite');
  const bytes = iconv.encode(text, name, { addBOM: hasMark });
  return iconv.decode(bytes, name) === text ? bytes : Buffer.from(text);
}

export async function decodeText(bytes: Buffer): Promise<string> {
  return (await decode(bytes)).text;
}
