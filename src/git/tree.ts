import { createHash } from 'node:crypto';
import { isBelow, parentOf } from '../system/paths.js';
import { byCodeUnits } from '../system/text.js';

export interface Entry {
  readonly kind: 'file' | 'link' | 'folder';
  /** Permission bits. */
  readonly mode: number;
  /** The git blob; empty for a folder. */
  readonly oid: string;
}

/** Every file, link and folder of a snapshot, by its path from the project's root. */
export type Tree = Map<string, Entry>;

export interface Change {
  path: string;
  from?: Entry;
  to?: Entry;
}

const DIGEST_LENGTH = 32;

export const FOLDER: Entry = { kind: 'folder', mode: 0o755, oid: '' };

export function isExecutable(entry: Entry): boolean {
  return entry.kind === 'file' && (entry.mode & 0o100) !== 0;
}

export function gitMode(entry: Entry): string {
  if (entry.kind === 'file') return isExecutable(entry) ? '100755' : '100644';
  return entry.kind === 'link' ? '120000' : '40000';
}

export function sameEntry(left?: Entry, right?: Entry): boolean {
  return (
    left === right || (left?.kind === right?.kind && left?.oid === right?.oid && left?.mode === right?.mode)
  );
}

/** Sorted, so a folder comes before what it holds. */
export function diffTrees(from: Tree, to: Tree): Change[] {
  const changes: Change[] = [];
  let shared = 0;
  from.forEach((entry, path) => {
    const other = to.get(path);
    if (other) shared++;
    if (!sameEntry(entry, other)) changes.push({ path, from: entry, to: other });
  });
  if (shared < to.size) to.forEach((entry, path) => from.has(path) || changes.push({ path, to: entry }));
  return changes.sort((left, right) => byCodeUnits(left.path, right.path));
}

export function selectPaths(tree: Tree, wanted: (path: string) => boolean): Tree {
  const selected: Tree = new Map();
  tree.forEach((entry, path) => wanted(path) && selected.set(path, entry));
  return selected;
}

export function filesBelow(tree: Tree, folder: string): string[] {
  const paths: string[] = [];
  for (const [path, { kind }] of tree) if (kind !== 'folder' && isBelow(folder, path)) paths.push(path);
  return paths.sort(byCodeUnits);
}

/** Sets an entry, with the folders above it. */
export function setEntry(tree: Tree, path: string, entry: Entry): void {
  tree.set(path, entry);
  for (let folder = parentOf(path); folder && !tree.has(folder); folder = parentOf(folder))
    tree.set(folder, FOLDER);
}

export function deleteEntry(tree: Tree, path: string): void {
  if (tree.get(path)?.kind === 'folder') {
    for (const held of tree.keys()) if (isBelow(path, held)) tree.delete(held);
  }
  tree.delete(path);
}

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, DIGEST_LENGTH);
}

/** Changes with what an archive of the tree would hold, and not with the umask. */
export function digestTree(tree: Tree, wanted: (path: string) => boolean = () => true): string {
  const paths = [...tree.keys()].filter(wanted).sort();
  const states = paths.map((path) => gitMode(tree.get(path)!) + tree.get(path)!.oid);
  return createHash('sha256')
    .update(paths.join('\0'))
    .update(states.join())
    .digest('hex')
    .slice(0, DIGEST_LENGTH);
}
