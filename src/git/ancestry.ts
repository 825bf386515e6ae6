// Every command reads the history, so this is synchronous and does not load the library.
import { readIfPresent } from '../system/files.js';
import { reportDamage } from './damage.js';
import type { Repository } from './repository.js';
import type { WorkTree } from './work-tree.js';

export interface Commit {
  oid: string;
  tree: string;
  parents: string[];
  seconds: number;
  message: string;
}

export interface Ancestry {
  /** Newest first, and each commit before its parents. Both sides of a merge are here. */
  commits: Map<string, Commit>;
  /** The oldest commits of a shallow clone. None where the history is whole. */
  boundary: string[];
}

const parsed = new WeakMap<WorkTree, Map<string, Commit>>();

function splitObject(content: Buffer): { values: (field: string) => string[]; message: string } {
  const text = content.toString();
  const end = text.includes('\n\n') ? text.indexOf('\n\n') : text.length;
  const lines = text.slice(0, end).split('\n');
  return {
    values: (field) =>
      lines.flatMap((line) => (line.startsWith(`${field} `) ? line.slice(field.length + 1) : [])),
    message: text.slice(end + 2),
  };
}

export function findCommit(repository: Repository, oid: string): Commit | undefined {
  const known = parsed.get(repository.workTree) ?? new Map<string, Commit>();
  parsed.set(repository.workTree, known);
  if (known.has(oid)) return known.get(oid);
  const object = repository.findObject(oid);
  if (object?.type !== 'commit') return undefined;
  const { values, message } = splitObject(object.content);
  const seconds = Number(values('committer')[0]?.split(' ').at(-2) ?? 0);
  const commit = { oid, tree: values('tree')[0]!, parents: values('parent'), seconds, message };
  known.set(oid, commit);
  return commit;
}

export function requireCommit(repository: Repository, oid: string): Commit {
  const commit = findCommit(repository, oid);
  if (!commit) throw reportDamage(repository.workTree, `the commit ${oid}`);
  return commit;
}

/** The commit that a tag's ref leads to, with the message of an annotated tag. */
export function peelTag(repository: Repository, oid: string): { commit: string; message?: string } {
  const object = repository.findObject(oid);
  if (object?.type !== 'tag') return { commit: oid };
  const { values, message } = splitObject(object.content);
  return { commit: values('object')[0]!, message: message.trim() };
}

export function readAncestry(repository: Repository, head = repository.head()): Ancestry {
  const shallow = readIfPresent(repository.workTree.path('.git/shallow'))?.toString().split('\n') ?? [];
  const parentsOf = ({ oid, parents }: Commit): string[] => (shallow.includes(oid) ? [] : parents);
  const children = new Map<string, number>(head ? [[head, 0]] : []);
  // The loop also visits the entries that it adds.
  for (const oid of children.keys()) {
    for (const parent of parentsOf(requireCommit(repository, oid)))
      children.set(parent, (children.get(parent) ?? 0) + 1);
  }

  const commits = new Map<string, Commit>();
  const ready = head ? [requireCommit(repository, head)] : [];
  for (let commit = ready.pop(); commit; commit = ready.pop()) {
    commits.set(commit.oid, commit);
    for (const parent of parentsOf(commit)) {
      children.set(parent, children.get(parent)! - 1);
      if (children.get(parent) === 0) ready.push(requireCommit(repository, parent));
    }
    ready.sort((left, right) => left.seconds - right.seconds);
  }
  return { commits, boundary: shallow.filter((oid) => commits.get(oid)?.parents.length) };
}
