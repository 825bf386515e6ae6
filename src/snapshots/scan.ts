import * as fs from 'node:fs';
import { errorCode } from '../errors.js';
import { nameToBytes, onDisk } from '../system/byte-names.js';
import { listFolder, readLink } from '../system/files.js';
import { breathe, meter, type Work } from '../work.js';
import { hashFile, hashObject, type ObjectStore } from './objects.js';
import { type StatCache, stampOf } from './stat-cache.js';
import type { Tree } from './tree.js';

export interface Scan {
  tree: Tree;
  stats: Map<string, fs.BigIntStats>;
  /** What git cannot hold: nested .git folders, and pipes or sockets. */
  nestedGits: string[];
  specials: string[];
  /** What `refuse` kept out of git. */
  refused: string[];
  startedAtMs: number;
}

/** Asked about each folder, and each file that has changed, before any of it is stored. */
export type Refuse = (path: string, size?: number) => boolean;

interface ScanOptions {
  work: Work;
  /** Without one, files are only hashed. */
  store?: ObjectStore;
  cache?: StatCache['files'];
  /** Asked about each path outside src/ and kit/. */
  isLeftOut?: (path: string, isFolder: boolean) => Promise<boolean>;
  refuse?: Refuse;
}

/** Builds leave files that even their owner may not read. */
async function withAccess<T>(path: string, mode: number, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (errorCode(error) !== 'EACCES') throw error;
    fs.chmodSync(onDisk(path), mode | 0o500);
    try {
      return await read();
    } finally {
      fs.chmodSync(onDisk(path), mode);
    }
  }
}

/** Walks a folder itself: git's own walk obeys upstream's .gitignore, which hides what builds produce. */
export async function scanFolder(
  root: string,
  { work, store, cache, isLeftOut, refuse }: ScanOptions,
): Promise<Scan> {
  const scan: Scan = {
    tree: new Map(),
    stats: new Map(),
    nestedGits: [],
    specials: [],
    refused: [],
    startedAtMs: Date.now(),
  };
  const unread: string[] = [];

  async function visit(folder: string): Promise<void> {
    await breathe(work);
    const mayLeaveOut = isLeftOut && !/^(src|kit)\//.test(folder);
    for (const name of listFolder(`${root}/${folder}`)) {
      const path = folder + name;
      const stats = fs.lstatSync(onDisk(`${root}/${path}`), { bigint: true, throwIfNoEntry: false });
      if (!stats || (mayLeaveOut && (await isLeftOut(path, stats.isDirectory())))) continue;
      const mode = Number(stats.mode) & 0o7777;
      const cached = cache?.get(path);
      const oid = cached?.stamp === stampOf(stats) ? cached.oid : '';
      if (name.toLowerCase() === '.git') {
        scan.nestedGits.push(path);
      } else if (!oid && refuse?.(path, stats.isFile() ? Number(stats.size) : undefined)) {
        scan.refused.push(path);
      } else if (stats.isDirectory()) {
        scan.tree.set(path, { kind: 'folder', mode, oid: '' });
        await withAccess(`${root}/${path}`, mode, () => visit(`${path}/`));
      } else if (stats.isFile() || stats.isSymbolicLink()) {
        scan.tree.set(path, { kind: stats.isFile() ? 'file' : 'link', mode, oid });
        scan.stats.set(path, stats);
        if (!oid) unread.push(path);
      } else {
        scan.specials.push(path);
      }
    }
  }

  function read(path: string): string | Promise<string> {
    const stats = scan.stats.get(path)!;
    const absolute = `${root}/${path}`;
    if (stats.isFile())
      return store?.writeFile(absolute, Number(stats.size)) ?? hashFile(absolute, Number(stats.size));
    const target = nameToBytes(readLink(absolute));
    return store?.write('blob', target) ?? hashObject('blob', target);
  }

  await visit('');
  if (unread.length === 0) return scan;
  const advance = meter(work, { label: 'Taking a snapshot', total: totalSize(scan, unread), unit: 'bytes' });
  for (const path of unread) {
    await breathe(work);
    const entry = scan.tree.get(path)!;
    entry.oid = await withAccess(`${root}/${path}`, entry.mode, () => read(path));
    advance(totalSize(scan, [path]));
  }
  return scan;
}

export function totalSize(scan: Scan, paths: readonly string[]): number {
  return paths.reduce((sum, path) => sum + Number(scan.stats.get(path)?.size ?? 0), 0);
}
