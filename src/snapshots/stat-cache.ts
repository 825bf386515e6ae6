import type { Stats } from 'node:fs';
import type { Project } from '../project/layout.js';
import { readIfPresent } from '../system/files.js';
import type { Entry, Tree } from './tree.js';

/** A tree as git has it, with the object of each of its folders; '' is the root. */
export interface Written {
  tree: Tree;
  folders: Map<string, string>;
}

/** What the last step committed, so that the next reads, hashes and writes only what has changed. */
export interface StatCache extends Written {
  /** While this commit exists, git keeps every object named here. */
  commit?: string;
  /** Of the files on disk that are known to be what `tree` says. */
  stamps: Map<string, string>;
}

interface Saved {
  commit?: string;
  /** A folder's last field is its object, and a file's is its stamp. */
  entries: [path: string, kind: Entry['kind'], mode: number, oid: string, last?: string | null][];
}

export const emptyCache = (): StatCache => ({ tree: new Map(), folders: new Map(), stamps: new Map() });

const cachePath = (project: Project): string => project.local('stat-cache.json');
const stepped = new WeakSet<Project>();
const loaded = new WeakMap<Project, StatCache>();

function parse(text: string): StatCache {
  const { commit, entries } = JSON.parse(text) as Saved;
  const cache = { ...emptyCache(), commit };
  for (const row of entries) {
    cache.tree.set(row[0], { kind: row[1], mode: row[2], oid: row[3] });
    if (row[4]) (row[1] === 'folder' ? cache.folders : cache.stamps).set(row[0], row[4]);
  }
  return cache;
}

export function loadStatCache(project: Project): StatCache {
  try {
    if (!loaded.has(project)) loaded.set(project, parse(readIfPresent(cachePath(project))?.toString() ?? ''));
    return loaded.get(project)!;
  } catch {
    // Missing or damaged: it only costs time.
    return emptyCache();
  }
}

export function saveStatCache(project: Project, cache: StatCache): void {
  const saved: Saved = { commit: cache.commit, entries: [] };
  cache.tree.forEach(({ kind, mode, oid }, path) =>
    saved.entries.push([path, kind, mode, oid, cache.stamps.get(path) ?? cache.folders.get(path)]),
  );
  project.write(cachePath(project), JSON.stringify(saved));
  loaded.set(project, cache);
  stepped.add(project);
}

/** Whether this process has just brought the cache up to date. */
export const hasTakenStep = (project: Project): boolean => stepped.has(project);

/** The times are exact to a fraction of a microsecond, and no program can set ctime back. */
export function stampOf(stats: Stats): string {
  return `${stats.ctimeMs}:${stats.mtimeMs}:${stats.size}:${stats.ino}`;
}

/** A file changed within one tick of the file system's clock could change again under the same stamp. */
export function isSettled(stats: Stats, scannedAtMs: number): boolean {
  const tickMs = stats.ctimeMs % 1000 === 0 ? 2000 : 20;
  return stats.ctimeMs < scannedAtMs - tickMs;
}
