// Refs are read here because the library takes one that is cut short for one that does not exist.
import { listFolder, readIfPresent } from '../system/files.js';
import { reportDamage } from './damage.js';
import type { WorkTree } from './work-tree.js';

export const OBJECT_ID = /^[\da-f]{40}$/;
const NO_COMMIT = '0'.repeat(40);
const SYMBOLIC = /^ref: (refs\/.+)\n/;
/** Starts the message of each reflog entry that gjp-wizard writes. */
const OWN_ENTRY = 'gjp: ';

const readGitFile = (workTree: WorkTree, name: string): string | undefined =>
  readIfPresent(workTree.path('.git', name))?.toString();

function packedRefs(workTree: WorkTree): Map<string, string> {
  const rows = (readGitFile(workTree, 'packed-refs') ?? '').matchAll(/^([\da-f]{40}) (.+)$/gm);
  return new Map([...rows].map(([, oid, ref]) => [ref!, oid!]));
}

export function isDamagedRef(workTree: WorkTree, ref: string): boolean {
  const text = readGitFile(workTree, ref);
  return text !== undefined && !SYMBOLIC.test(text) && !OBJECT_ID.test(text.trim());
}

/** The ref that a commit moves: the branch, or HEAD itself when detached. */
export function currentRef(workTree: WorkTree): string {
  return SYMBOLIC.exec(readGitFile(workTree, 'HEAD') ?? '')?.[1] ?? 'HEAD';
}

export function readRef(workTree: WorkTree, ref: string): string | undefined {
  const text = readGitFile(workTree, ref)?.trim();
  if (text === undefined) return packedRefs(workTree).get(ref);
  if (!OBJECT_ID.test(text)) throw reportDamage(workTree, `.git/${ref}`);
  return text;
}

/** The names directly below refs/tags or refs/heads. */
export function listRefs(workTree: WorkTree, kind: 'tags' | 'heads'): string[] {
  const prefix = `refs/${kind}/`;
  const packed = [...packedRefs(workTree).keys()].filter((ref) => ref.startsWith(prefix));
  const loose = listFolder(workTree.path('.git', prefix));
  return [...new Set([...loose, ...packed.map((ref) => ref.slice(prefix.length))])];
}

export interface RefMove {
  from?: string;
  to: string;
  seconds: number;
  isOwn: boolean;
}

/** The newest whole entry of a ref's reflog. */
export function lastMove(workTree: WorkTree, ref: string): RefMove | undefined {
  const log = readGitFile(workTree, `logs/${ref}`) ?? '';
  const entry = [...log.matchAll(/^([\da-f]{40}) ([\da-f]{40}) .*?> (\d+) \S+\t?(.*)\n/gm)].at(-1);
  if (!entry) return undefined;
  const [, from, to, seconds, message] = entry;
  return {
    from: from === NO_COMMIT ? undefined : from,
    to: to!,
    seconds: Number(seconds),
    isOwn: message!.startsWith(OWN_ENTRY),
  };
}

/** For a move to a commit that is damaged, which `git fsck` would go on finding there. */
export function forgetLastMove(workTree: WorkTree, ref: string): void {
  const path = workTree.path('.git/logs', ref);
  const log = readIfPresent(path);
  if (log) workTree.writeDurably(path, log.subarray(0, log.lastIndexOf('\n', -2) + 1));
}

/** The library keeps no reflog, from which a damaged branch is restored. */
export function logMove(
  workTree: WorkTree,
  ref: string,
  from: string | undefined,
  to: string,
  why: string,
): void {
  if (lastMove(workTree, ref)?.to === to) return;
  const path = workTree.path('.git/logs', ref);
  const earlier = readIfPresent(path) ?? Buffer.alloc(0);
  const signature = `gjp-wizard <gjp-wizard@localhost> ${Math.floor(Date.now() / 1000)} +0000`;
  const entry = Buffer.from(`${from ?? NO_COMMIT} ${to} ${signature}\t${OWN_ENTRY}${why}\n`);
  workTree.writeDurably(path, Buffer.concat([earlier.subarray(0, earlier.lastIndexOf('\n') + 1), entry]));
}
