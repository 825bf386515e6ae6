import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createDeflate, createInflate } from 'node:zlib';
import { onDisk } from '../system/byte-names.js';
import { fileSize, moveIntoPlace, readStart, remove } from '../system/files.js';
import {
  framedFile,
  hashObject,
  LARGEST_IN_MEMORY,
  looseObject,
  STREAM_CHUNK,
  withoutHeader,
} from './object-format.js';
import type { Repository } from './repository.js';

const ALREADY_COMPRESSED = /^(504b0304|1f8b|fd377a58|425a68|89504e47)/;

const levelFor = (start: Buffer): number => (ALREADY_COMPRESSED.test(start.toString('hex', 0, 4)) ? 0 : 1);

/** Blobs and trees. Hashing and deflating are Node's, which is several times faster than the library's. */
export class ObjectStore {
  constructor(private readonly repository: Repository) {}

  private loosePath(oid: string): string {
    return this.repository.workTree.path('.git/objects', oid.slice(0, 2), oid.slice(2));
  }

  holds(oid: string): boolean {
    return fileSize(this.loosePath(oid)) > 0 || this.repository.packs.sizeOf(oid) !== undefined;
  }

  async write(type: 'blob' | 'tree', content: Buffer): Promise<string> {
    const oid = hashObject(type, content);
    if (!this.holds(oid))
      await this.repository.writeLoose(oid, looseObject(type, content, levelFor(content)));
    return oid;
  }

  async writeFile(path: string, size: number): Promise<string> {
    if (size <= LARGEST_IN_MEMORY) return this.write('blob', fs.readFileSync(onDisk(path)));
    const hash = createHash('sha1');
    const draft = this.repository.workTree.newScratchPath();
    await pipeline(
      Readable.from(framedFile(path, size), { objectMode: false }).on('data', (chunk: Buffer) =>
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
    const packed = fileSize(this.loosePath(oid)) > 0 ? undefined : this.repository.packs.read(oid);
    return packed?.content ?? this.repository.readContent(oid);
  }

  async readToFile(oid: string, path: string): Promise<void> {
    const loose = this.loosePath(oid);
    if (fileSize(loose) >= STREAM_CHUNK) {
      const inflate = createInflate({ chunkSize: STREAM_CHUNK });
      return pipeline(fs.createReadStream(loose), inflate, withoutHeader, fs.createWriteStream(path));
    }
    const packed = this.repository.packs.stream(oid, STREAM_CHUNK);
    if (packed) return pipeline(packed, fs.createWriteStream(path));
    fs.writeFileSync(path, await this.read(oid));
  }

  /** Lends a blob as its bytes or, where it is too large for memory, as the path of a copy. It needs no lock. */
  async withBlob<Result>(oid: string, use: (blob: Buffer | string) => Promise<Result>): Promise<Result> {
    const size = fileSize(this.loosePath(oid)) || (this.repository.packs.sizeOf(oid) ?? 0);
    if (size <= LARGEST_IN_MEMORY) return use(await this.read(oid));
    const folder = fs.mkdtempSync(`${tmpdir()}/gjp-blob-`);
    try {
      await this.readToFile(oid, `${folder}/${oid}`);
      return await use(`${folder}/${oid}`);
    } finally {
      remove(folder);
    }
  }
}
