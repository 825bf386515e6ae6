import { isUtf8 } from 'node:buffer';

// File names are bytes, and old archives hold names that are not UTF-8. In strings, each such
// byte is kept as a lone surrogate (U+DC80 to U+DCFF), which no real text contains.
const ESCAPE_BASE = 0xdc00;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((size) => isUtf8(bytes.subarray(at, at + size)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(ESCAPE_BASE + bytes[at]!);
    at += length ?? 1;
  }
  return name;
}

export function nameToBytes(name: string): Buffer {
  if (name.isWellFormed()) return Buffer.from(name);
  return Buffer.concat(
    [...name].map((character) =>
      character.isWellFormed() ? Buffer.from(character) : Buffer.of(character.charCodeAt(0) - ESCAPE_BASE),
    ),
  );
}

/** The path in the form that `node:fs` needs: a Buffer where it is not UTF-8. */
export function onDisk(path: string): string | Buffer {
  return path.isWellFormed() ? path : nameToBytes(path);
}

/** One character for each byte, so that names sort as git sorts them. */
export function nameAsLatin1(name: string): string {
  return /^[ -~]*$/.test(name) ? name : nameToBytes(name).toString('latin1');
}
