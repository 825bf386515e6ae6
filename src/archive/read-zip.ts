import { isAscii, isUtf8 } from 'node:buffer';
import { on } from 'node:events';
import { buffer } from 'node:stream/consumers';
import * as zlib from 'node:zlib';
import yauzl from 'yauzl';
import { nameFromBytes } from '../system/byte-names.js';
import type { ArchiveEntry, ReadEvents } from './entry.js';

const MADE_ON_UNIX = 3;
const LONGEST_LINK = 4096;
const KINDS: Record<number, ArchiveEntry['kind']> = { 0: 'file', 0o10: 'file', 0o04: 'folder', 0o12: 'link' };

function open(source: string | Buffer): Promise<yauzl.ZipFile> {
  const options = { lazyEntries: true, decodeStrings: false, autoClose: false };
  return new Promise((resolve, reject) => {
    const opened = (error: Error | null, zip: yauzl.ZipFile): void => (error ? reject(error) : resolve(zip));
    if (typeof source === 'string') yauzl.open(source, options, opened);
    else yauzl.fromBuffer(source, options, opened);
  });
}

function nameOf(entry: yauzl.Entry, isUnix: boolean): string {
  const raw = entry.fileNameRaw;
  // Many tools write UTF-8 without saying so.
  const name =
    isUnix || isUtf8(raw)
      ? nameFromBytes(raw)
      : yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, raw, entry.extraFields, true);
  return isUnix ? name : name.replaceAll('\\', '/');
}

function quirkOf(name: Buffer): ArchiveEntry['quirk'] {
  return !isAscii(name) ? 'code page' : name.includes('\\') ? 'backslashes' : undefined;
}

async function* contentOf(
  zip: yauzl.ZipFile,
  entry: yauzl.Entry,
  events?: ReadEvents,
): AsyncGenerator<Buffer> {
  if (entry.isEncrypted()) throw new Error('it is protected by a password');
  const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
    zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
  );
  // Node.js has crc32 from 20.15 on.
  const crc32 = zlib.crc32 as typeof zlib.crc32 | undefined;
  let checksum = 0;
  for await (const chunk of stream) {
    events?.onExpanded(chunk.length);
    checksum = crc32?.(chunk, checksum) ?? entry.crc32;
    yield chunk;
  }
  if (checksum !== entry.crc32) throw new Error(`${entry.fileNameRaw.toString()} fails its checksum`);
}

export async function* readZip(source: string | Buffer, events?: ReadEvents): AsyncGenerator<ArchiveEntry> {
  const zip = await open(source);
  const ended = new AbortController();
  zip.once('end', () => ended.abort());
  try {
    const entries = on(zip, 'entry', { signal: ended.signal }) as AsyncIterable<[yauzl.Entry]>;
    zip.readEntry();
    for await (const [entry] of entries) {
      const isUnix = entry.versionMadeBy >> 8 === MADE_ON_UNIX;
      const attributes = isUnix ? entry.externalFileAttributes >>> 16 : 0;
      const name = nameOf(entry, isUnix);
      const kind = name.endsWith('/') ? 'folder' : (KINDS[attributes >> 12] ?? 'special');
      const isLink = kind === 'link' && entry.uncompressedSize <= LONGEST_LINK;
      yield {
        name,
        kind,
        mode: attributes & 0o777 || undefined,
        modified: entry.getLastModDate(),
        size: entry.uncompressedSize,
        quirk: isUnix ? undefined : quirkOf(entry.fileNameRaw),
        target: isLink ? nameFromBytes(await buffer(contentOf(zip, entry))) : undefined,
        content: () => contentOf(zip, entry, events),
      };
      events?.onRead(entry.compressedSize);
      zip.readEntry();
    }
  } catch (error) {
    if (!ended.signal.aborted) throw error;
  } finally {
    zip.close();
  }
}
