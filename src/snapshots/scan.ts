import * as fs from 'node:fs';
import { errorCode } from '../errors.js';
import { nameToBytes, onDisk } from '../system/byte-names.js';
import { listFolder, readLink } from '../system/files.js';
import { breathe, isOutOfBreath, meter, type Work } from '../work.js';
import { hashFile, hashObject, type ObjectStore } from './objects.js';
import { type StatCache, stampOf } from './stat-cache.js';
import type { Tree } from './tree.js';

export interface Scan {
  tree: Tree;
  stats: Map<string, fs.Stats>;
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
  cache?: Pick<StatCache, 'tree' | 'stamps'>;
  /** Asked about each path outside src/ and kit/. */
  isLeftOut?: (path: string, isFolder: boolean) => Promise<boolean>;
  refuse?: Refuse;
}

const OWNER_READS = 0o500;
const UNLESS_GONE = { throwIfNoEntry: false };

/** Builds leave files that even their owner may not read. */
async function withAccess<T>(path: string, mode: number, read: () => T | Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (errorCode(error) !== 'EACCES') throw error;
    fs.chmodSync(onDisk(path), mode | OWNER_READS);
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

  /** Notes one entry. True for a folder to go into. */
  function note(path: string, name: string, stats: fs.Stats): boolean {
    const mode = stats.mode & 0o7777;
    const kind = stats.isFile()
      ? 'file'
      : stats.isDirectory()
        ? 'folder'
        : stats.isSymbolicLink()
          ? 'link'
          : undefined;
    const oid =
      kind !== 'folder' && cache?.stamps.get(path) === stampOf(stats) ? cache.tree.get(path)!.oid : '';
    if (name.length === 4 && name.toLowerCase() === '.git') scan.nestedGits.push(path);
    else if (!oid && refuse?.(path, kind === 'file' ? stats.size : undefined)) scan.refused.push(path);
    else if (!kind) scan.specials.push(path);
    else {
      scan.tree.set(path, { kind, mode, oid });
      if (kind === 'folder') return true;
      scan.stats.set(path, stats);
      if (!oid) unread.push(path);
    }
    return false;
  }

  /** Without a pause between its folders: a promise for each would cost as much as reading it. */
  async function visit(start: string): Promise<void> {
    const waiting = [start];
    for (let folder = waiting.pop(); folder !== undefined; folder = waiting.pop()) {
      if (isOutOfBreath()) await breathe(work);
      const mode = scan.tree.get(folder.slice(0, -1))?.mode ?? OWNER_READS;
      if (folder !== start && (mode & OWNER_READS) !== OWNER_READS) {
        const locked = folder;
        await withAccess(`${root}/${folder}`, mode, () => visit(locked));
        continue;
      }
      const mayLeaveOut = isLeftOut && !/^(src|kit)\//.test(folder);
      for (const name of listFolder(`${root}/${folder}`)) {
        const path = folder + name;
        const stats = fs.lstatSync(onDisk(`${root}/${path}`), UNLESS_GONE);
        if (!stats || (mayLeaveOut && (await isLeftOut(path, stats.isDirectory())))) continue;
        if (note(path, name, stats)) waiting.push(`${path}/`);
      }
    }
  }

  function read(path: string): string | Promise<string> {
    const stats = scan.stats.get(path)!;
    const absolute = `${root}/${path}`;
    if (stats.isFile()) return store?.writeFile(absolute, stats.size) ?? hashFile(absolute, stats.size);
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
  return paths.reduce((sum, path) => sum + (scan.stats.get(path)?.size ?? 0), 0);
}
