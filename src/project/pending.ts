// A step first works out everything it will change, unseen, and writes that down in one move.
// From then on the step has happened: whoever holds the lock next completes what is left of it.
import type { Scan } from '../git/scan.js';
import { type Change, sameEntry, type Tree } from '../git/tree.js';
import { lstat, moveIntoPlace, readIfPresent, remove } from '../system/files.js';
import { uncancellable, type Work } from '../system/work.js';
import { checkOut } from './checkout.js';
import type { Project } from './layout.js';
import { Snapshots } from './snapshots.js';

export interface Pending {
  kind: string;
  summary: string;
  /** What HEAD was, and what it is to be. */
  previous?: string;
  commit: string;
  /** To a commit, a tag object or another ref; null deletes it. */
  refs: [ref: string, oid: string | null][];
  changes: Change[];
  /** Moves out of the way, before the changes. Paths are from the project's root. */
  clearances: [from: string, to: string][];
  /** Moves into place, after the changes. */
  moves: [from: string, to: string][];
}

const pendingPath = (project: Project): string => project.local('pending.json');

export function readPending(project: Project): Pending | undefined {
  const saved = readIfPresent(pendingPath(project));
  return saved && (JSON.parse(saved.toString()) as Pending);
}

export async function applyPending(
  snapshots: Snapshots,
  pending: Pending,
  tree: Tree,
  found: Scan,
  work: Work,
): Promise<void> {
  snapshots.project.write(pendingPath(snapshots.project), JSON.stringify(pending));
  // Past this point, cancelling would only leave the rest to the next command.
  await complete(snapshots, pending, tree, found, uncancellable(work));
}

async function complete(
  snapshots: Snapshots,
  pending: Pending,
  tree: Tree,
  found: Scan,
  work: Work,
): Promise<void> {
  const { project, repository } = snapshots;
  for (const [from, to] of pending.clearances) {
    // Once `to` exists, whatever is at `from` has come since.
    if (lstat(project.path(from)) && !lstat(project.path(to)))
      moveIntoPlace(project.path(from), project.path(to));
  }
  await checkOut(snapshots, pending.changes, tree, work);
  for (const [from, to] of pending.moves) {
    if (lstat(project.path(from))) moveIntoPlace(project.path(from), project.path(to));
  }
  for (const [ref, oid] of pending.refs) await repository.setRef(ref, oid);
  await snapshots.updateIndex(tree, found);
  remove(pendingPath(project));
}

/** Completes a step that was cut off. A file that the packager has edited since keeps the edit. */
export async function completePending(project: Project, work: Work): Promise<Pending | undefined> {
  const pending = readPending(project);
  if (!pending) return undefined;
  const snapshots = new Snapshots(project);
  const found = await snapshots.scan(work);
  const changes = pending.changes.filter(({ path, from, to }) => {
    const entry = found.tree.get(path);
    return !entry || entry.kind === 'folder' || sameEntry(entry, from) || sameEntry(entry, to);
  });
  await complete(
    snapshots,
    { ...pending, changes, ...(await onTopOfLaterCommits(snapshots, pending)) },
    await snapshots.read(pending.commit),
    found,
    work,
  );
  return pending;
}

/** The packager may have committed since, and moving the branch to the step's commit would drop that. */
async function onTopOfLaterCommits({ repository }: Snapshots, pending: Pending): Promise<Partial<Pending>> {
  const head = await repository.head();
  if (head === pending.previous || head === pending.commit) return {};
  const { tree, message, author } = await repository.readCommit(pending.commit);
  const commit = await repository.writeCommit(tree, head, message.trimEnd(), author);
  return { commit, refs: [[await repository.currentRef(), commit], ...pending.refs.slice(1)] };
}
