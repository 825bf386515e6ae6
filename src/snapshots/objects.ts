import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createDeflate, createInflate, deflateSync } from 'node:zlib';
import { Problem } from '../errors.js';
import { onDisk } from '../system/byte-names.js';
import { fileSize, moveIntoPlace, readStart } from '../system/files.js';
import { library, type Repository } from './repository.js';

type ObjectType = 'blob' | 'tree';

/** Larger files are streamed, so that memory does not grow with them. */
const LARGEST_IN_MEMORY = 16 * 2 ** 20;
const STREAM_CHUNK = 2 ** 20;
const ALREADY_COMPRESSED = /^(504b0304|1f8b|fd377a58|425a68|89504e47)/;

const header = (type: ObjectType, size: number): Buffer => Buffer.from(`${type} ${size}\0`);
const levelFor = (start: Buffer): number => (ALREADY_COMPRESSED.test(start.toString('hex', 0, 4)) ? 0 : 1);

export function hashObject(type: ObjectType, content: Buffer): string {
  return createHash('sha1').update(header(type, content.length)).update(content).digest('hex');
}

async function* wrappedFile(path: string, size: number): AsyncGenerator<Buffer> {
  yield header('blob', size);
  let read = 0;
  for await (const chunk of fs.createReadStream(onDisk(path), { highWaterMark: STREAM_CHUNK })) {
    read += (chunk as Buffer).length;
    yield chunk as Buffer;
  }
  if (read !== size) {
    throw new Problem(`${path} changed while it was being read.`, [
      'Let whatever writes it end, then try again.',
    ]);
  }
}

export async function hashFile(path: string, size: number): Promise<string> {
  if (size <= LARGEST_IN_MEMORY) return hashObject('blob', fs.readFileSync(onDisk(path)));
  const hash = createHash('sha1');
  for await (const chunk of wrappedFile(path, size)) hash.update(chunk);
  return hash.digest('hex');
}

/** Blobs and trees. Hashing and deflating are Node's, which is several times faster than the library's. */
export class ObjectStore {
  /** Objects known to be stored, packed ones too. */
  readonly known = new Set<string>();

  constructor(private readonly repository: Repository) {}

  private loosePath(oid: string): string {
    return this.repository.project.path('.git/objects', oid.slice(0, 2), oid.slice(2));
  }

  private holds(oid: string): boolean {
    return this.known.has(oid) || fileSize(this.loosePath(oid)) > 0;
  }

  async write(type: ObjectType, content: Buffer): Promise<string> {
    const oid = hashObject(type, content);
    if (!this.holds(oid)) {
      const wrapped = Buffer.concat([header(type, content.length), content]);
      const object = deflateSync(wrapped, { level: levelFor(content), chunkSize: wrapped.length + 1024 });
      await (
        await library()
      ).writeObject({ ...this.repository.options, type, oid, object, format: 'deflated' });
    }
    this.known.add(oid);
    return oid;
  }

  async writeFile(path: string, size: number): Promise<string> {
    if (size <= LARGEST_IN_MEMORY) return this.write('blob', fs.readFileSync(onDisk(path)));
    const hash = createHash('sha1');
    const draft = this.repository.project.newScratchPath();
    await pipeline(
      Readable.from(wrappedFile(path, size), { objectMode: false }).on('data', (chunk: Buffer) =>
        hash.update(chunk),
      ),
      createDeflate({ level: levelFor(readStart(path, 4)), chunkSize: STREAM_CHUNK }),
      fs.createWriteStream(draft),
    );
    const oid = hash.digest('hex');
    moveIntoPlace(draft, this.loosePath(oid));
    return oid;
  }

  async read(oid: string): Promise<Buffer> {
    const { object } = await (
      await library()
    ).readObject({ ...this.repository.options, oid, format: 'content' });
    const bytes = object as Uint8Array;
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  async readToFile(oid: string, path: string): Promise<void> {
    const packed = this.repository.packs.stream(oid, STREAM_CHUNK);
    if (packed) return pipeline(packed, fs.createWriteStream(path));
    if (fileSize(this.loosePath(oid)) < STREAM_CHUNK) return fs.writeFileSync(path, await this.read(oid));
    await pipeline(
      fs.createReadStream(this.loosePath(oid)),
      createInflate({ chunkSize: STREAM_CHUNK }),
      async function* withoutHeader(chunks: AsyncIterable<Buffer>) {
        let isFirst = true;
        for await (const chunk of chunks) {
          yield isFirst ? chunk.subarray(chunk.indexOf(0) + 1) : chunk;
          isFirst = false;
        }
      },
      fs.createWriteStream(path),
    );
  }
}
