import type { BigIntStats } from 'node:fs';
import type { Project } from '../project/layout.js';
import { readIfPresent } from '../system/files.js';

/** What the last snapshot learned, so that the next reads only the files that changed. */
export interface StatCache {
  /** While this commit exists, git keeps every object named here. */
  commit?: string;
  files: Map<string, { stamp: string; oid: string }>;
  trees: string[];
}

interface Saved {
  commit: string;
  files: [path: string, stamp: string, oid: string][];
  trees: string[];
}

const cachePath = (project: Project): string => project.local('stat-cache.json');

export function loadStatCache(project: Project): StatCache {
  try {
    const { commit, files, trees } = JSON.parse(readIfPresent(cachePath(project))?.toString() ?? '') as Saved;
    return { commit, trees, files: new Map(files.map(([path, stamp, oid]) => [path, { stamp, oid }])) };
  } catch {
    // Missing or damaged: it only costs time.
    return { files: new Map(), trees: [] };
  }
}

export function saveStatCache(project: Project, { commit, files, trees }: Required<StatCache>): void {
  const saved: Saved = {
    commit,
    trees,
    files: [...files].map(([path, { stamp, oid }]) => [path, stamp, oid]),
  };
  project.write(cachePath(project), JSON.stringify(saved));
}

export function stampOf(stats: BigIntStats): string {
  return `${stats.ctimeNs}:${stats.mtimeNs}:${stats.size}:${stats.ino}`;
}

/** A file changed within one tick of the file system's clock could change again under the same stamp. */
export function isSettled(stats: BigIntStats, scannedAtMs: number): boolean {
  const tickMs = stats.ctimeNs % 1_000_000_000n === 0n ? 2000 : 20;
  return Number(stats.ctimeMs) < scannedAtMs - tickMs;
}
