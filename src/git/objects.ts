import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createDeflate, createInflate } from 'node:zlib';
import { onDisk } from '../system/byte-names.js';
import { errorCode } from '../system/errors.js';
import { fileSize, moveIntoPlace, readIfPresent, readStart, remove, walk } from '../system/files.js';
import { reportDamage } from './damage.js';
import { flushNow } from './flush.js';
import {
  framedFile,
  hashObject,
  LARGEST_IN_MEMORY,
  looseObject,
  parseLooseObject,
  STREAM_CHUNK,
  withoutHeader,
} from './object-format.js';
import type { Repository } from './repository.js';

const ALREADY_COMPRESSED = /^(504b0304|1f8b|fd377a58|425a68|89504e47)/;

const levelFor = (start: Buffer): number => (ALREADY_COMPRESSED.test(start.toString('hex', 0, 4)) ? 0 : 1);

/** Blobs and trees. Hashing and deflating are Node's, which is several times faster than the library's. */
export class ObjectStore {
  constructor(private readonly repository: Repository) {}

  holds(oid: string): boolean {
    return fileSize(this.repository.loosePath(oid)) > 0 || this.repository.packs.sizeOf(oid) !== undefined;
  }

  async write(type: 'blob' | 'tree', content: Buffer): Promise<string> {
    const oid = hashObject(type, content);
    const { workTree, packs } = this.repository;
    const path = this.repository.loosePath(oid);
    if (workTree.unflushed.has(path)) return oid;
    // One that is there may be from a transaction that a power cut ended before it was flushed.
    const present = readIfPresent(path);
    if (present && parseLooseObject(present)) {
      workTree.unflushed.add(path);
    } else {
      if (present) remove(path);
      if (packs.sizeOf(oid) === undefined)
        await this.repository.writeLoose(oid, looseObject(type, content, levelFor(content)));
    }
    return oid;
  }

  /** Deletes the loose objects written since then that are cut short, and counts them. */
  removeDamaged(sinceMs: number): number {
    const { workTree } = this.repository;
    const folder = workTree.path('.git/objects');
    const damaged = [...walk(folder)].filter(
      ({ path, stats }) =>
        /^\w{2}\/\w{38}$/.test(path) &&
        stats.mtimeMs >= sinceMs &&
        // Larger ones are flushed before they get their name.
        stats.size <= LARGEST_IN_MEMORY &&
        !parseLooseObject(fs.readFileSync(`${folder}/${path}`)),
    );
    for (const { path } of damaged) remove(`${folder}/${path}`);
    workTree.unflushed.clear();
    return damaged.length;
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
    flushNow(draft);
    moveIntoPlace(draft, this.repository.loosePath(oid));
    this.repository.workTree.unflushed.add(this.repository.loosePath(oid));
    return oid;
  }

  async read(oid: string): Promise<Buffer> {
    const packed = fileSize(this.repository.loosePath(oid)) > 0 ? undefined : this.repository.packs.read(oid);
    return packed?.content ?? this.repository.readContent(oid);
  }

  async readToFile(oid: string, path: string): Promise<void> {
    const loose = this.repository.loosePath(oid);
    if (fileSize(loose) >= STREAM_CHUNK) {
      const inflate = createInflate({ chunkSize: STREAM_CHUNK });
      return pipeline(fs.createReadStream(loose), inflate, withoutHeader, fs.createWriteStream(path)).catch(
        (error: unknown) => {
          throw errorCode(error)?.startsWith('Z_')
            ? reportDamage(this.repository.workTree, `the object ${oid}`)
            : error;
        },
      );
    }
    const packed = this.repository.packs.stream(oid, STREAM_CHUNK);
    if (packed) return pipeline(packed, fs.createWriteStream(path));
    fs.writeFileSync(path, await this.read(oid));
  }

  /** Calls `use` with a blob's bytes or, if it is too large for memory, with the path of a temporary copy. It needs no lock. */
  async withBlob<Result>(oid: string, use: (blob: Buffer | string) => Promise<Result>): Promise<Result> {
    const size = fileSize(this.repository.loosePath(oid)) || (this.repository.packs.sizeOf(oid) ?? 0);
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
