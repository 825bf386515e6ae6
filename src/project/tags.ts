import type { Repository } from '../git/repository.js';
import { type Change, diffTrees, type Tree } from '../git/tree.js';
import { isAtOrBelow } from '../system/paths.js';
import type { Snapshots } from './snapshots.js';

/** A series of tags is `gjp_SERIES_1`, `gjp_SERIES_2`, ..., named as gjp names them. */
export const SERIES = {
  init: 'init',
  started: 'dry_run_started',
  changed: 'dry_run_changed',
  finished: 'dry_run_finished',
  kitArchive: 'archive_kit',
  kitSpec: 'generate_kit_spec',
  spec: (name: string): string => `generate_${name}_spec`,
  script: (name: string): string => `generate_${name}_build_script`,
} as const;

export function tagName(series: string, number: number): string {
  return `gjp_${series}_${number}`;
}

/** 0 when the series has no tag yet. */
export function latestNumber(repository: Repository, series: string): number {
  const prefix = `gjp_${series}_`;
  const suffixes = repository
    .tagNames()
    .flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
  return Math.max(0, ...suffixes.filter((suffix) => /^\d+$/.test(suffix)).map(Number));
}

export function nextTag(repository: Repository, series: string): string {
  return tagName(series, latestNumber(repository, series) + 1);
}

/** A file as the latest tag of the series holds it. */
export async function readLatest(
  repository: Repository,
  series: string,
  path: string,
): Promise<Buffer | undefined> {
  const number = latestNumber(repository, series);
  if (number === 0) return undefined;
  return repository.readFile((await repository.readTag(tagName(series, number))).commit, path);
}

/** How a top folder changed from a dry run's start to its tag in the series `end`. Not at all, if a tag is gone. */
export async function acrossDryRun(
  snapshots: Snapshots,
  number: number,
  end: string,
  folder: string,
): Promise<Change[]> {
  const { repository } = snapshots;
  const [before, after] = [tagName(SERIES.started, number), tagName(end, number)];
  if (![before, after].every((tag) => repository.tagNames().includes(tag))) return [];
  const treeAt = async (tag: string): Promise<Tree> =>
    snapshots.read((await repository.readTag(tag)).commit, (path) => isAtOrBelow(folder, path));
  return diffTrees(await treeAt(before), await treeAt(after));
}

export function requireTag(
  repository: Repository,
  name: string,
): Promise<{ commit: string; message?: string }> {
  return repository.readTag(name);
}
