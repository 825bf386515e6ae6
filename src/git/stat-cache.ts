import { readIfPresent, remove } from '../system/files.js';
import type { Stamp } from './stamps.js';
import type { Entry, Tree } from './tree.js';
import type { WorkTree } from './work-tree.js';

/** A tree as git has it, with the object of each of its folders; '' is the root. */
export interface Written {
  tree: Tree;
  folders: Map<string, string>;
}

/** What the last transaction committed, so that the next reads, hashes and writes only what has changed. */
export interface StatCache extends Written {
  /** Of the files, and the folders' lists of names, that are known to be what `tree` says. */
  stamps: Map<string, Stamp>;
  /** Of git's index, as it was written from these. */
  index?: Stamp;
}

/** A cache in another layout is ignored. */
const LAYOUT = 1;

interface Saved {
  layout: number;
  root: string;
  index?: Stamp;
  entries: [path: string, kind: Entry['kind'], mode: number, oid: string, stamp?: Stamp | null][];
}

export const emptyCache = (): StatCache => ({ tree: new Map(), folders: new Map(), stamps: new Map() });

const cachePath = (workTree: WorkTree): string => workTree.local('stat-cache.json');
const loaded = new WeakMap<WorkTree, StatCache>();

function parse(text: string): StatCache {
  const { layout, root, index, entries } = JSON.parse(text) as Saved;
  const cache = { ...emptyCache(), index };
  if (layout !== LAYOUT) return emptyCache();
  cache.folders.set('', root);
  // By position, since taking thousands of rows apart with a pattern costs several times as much.
  entries.forEach((row) => {
    const isFolder = row[1] === 'folder';
    cache.tree.set(row[0], { kind: row[1], mode: row[2], oid: isFolder ? '' : row[3] });
    if (isFolder && row[3]) cache.folders.set(row[0], row[3]);
    if (row[4]) cache.stamps.set(row[0], row[4]);
  });
  return cache;
}

export function loadStatCache(workTree: WorkTree): StatCache {
  try {
    if (!loaded.has(workTree))
      loaded.set(workTree, parse(readIfPresent(cachePath(workTree))?.toString() ?? ''));
    return loaded.get(workTree)!;
  } catch {
    // Missing or damaged: it only costs time.
    return emptyCache();
  }
}

export function forgetStatCache(workTree: WorkTree): void {
  remove(cachePath(workTree));
  loaded.delete(workTree);
}

export function saveStatCache(workTree: WorkTree, cache: StatCache): void {
  const saved: Saved = { layout: LAYOUT, root: cache.folders.get('')!, index: cache.index, entries: [] };
  cache.tree.forEach(({ kind, mode, oid }, path) =>
    saved.entries.push([path, kind, mode, cache.folders.get(path) ?? oid, cache.stamps.get(path)]),
  );
  workTree.write(cachePath(workTree), JSON.stringify(saved));
  loaded.set(workTree, cache);
}
