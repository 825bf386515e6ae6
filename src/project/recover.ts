// Repairs what a power cut left empty or cut short in .git. It changes no file of the work tree.
import { findCommit, peelTag, readAncestry } from '../git/ancestry.js';
import { DamagedRepository, damageMarkPath } from '../git/damage.js';
import { currentRef, forgetLastMove, isDamagedRef, lastMove, listRefs, readRef } from '../git/refs.js';
import { Repository } from '../git/repository.js';
import { forgetStatCache } from '../git/stat-cache.js';
import { readGitTree } from '../git/tree-objects.js';
import { Problem } from '../system/errors.js';
import { isFile, lstat, remove } from '../system/files.js';
import type { Work } from '../system/work.js';
import type { Project } from './layout.js';
import { pendingPath, readPending } from './pending.js';
import { Snapshots } from './snapshots.js';

const tagRefs = (project: Project): string[] =>
  listRefs(project, 'tags').flatMap((name) => (name.startsWith('gjp_') ? `refs/tags/${name}` : []));

function asFalseIfDamaged(error: unknown): false {
  if (error instanceof DamagedRepository) return false;
  throw error;
}

function hasReadableHistory(repository: Repository, head?: string): boolean {
  try {
    readAncestry(repository, head);
    return true;
  } catch (error) {
    return asFalseIfDamaged(error);
  }
}

/** A quick look at the refs and the commits, which every command reads anyway. */
export function looksDamaged(project: Project): boolean {
  return (
    isFile(damageMarkPath(project)) ||
    tagRefs(project).some((ref) => isDamagedRef(project, ref)) ||
    !hasReadableHistory(new Repository(project))
  );
}

/** Whether git has all the files of `commit`, and of its first parents back to `since`. */
async function isWhole({ repository, store }: Snapshots, commit: string, since?: string): Promise<boolean> {
  if (!hasReadableHistory(repository, commit)) return false;
  let next = findCommit(repository, commit);
  for (
    ;
    next && next.oid !== since;
    next = since ? findCommit(repository, next.parents[0] ?? since) : undefined
  ) {
    const tree = await readGitTree(store, next.tree).catch(asFalseIfDamaged);
    if (!tree || [...tree.values()].some(({ oid }) => oid && !store.holds(oid))) return false;
  }
  return true;
}

function cannotRestore(ref: string): Problem {
  return new Problem(`.git/${ref} is empty or cut short, and git's reflog does not say what it held.`, [
    `Delete that file, find the newest commit with \`git fsck --lost-found\`, then run \`git update-ref ${ref} COMMIT\`.`,
  ]);
}

async function restoreRefs({ project, repository }: Snapshots, work: Work): Promise<void> {
  if (isDamagedRef(project, 'HEAD')) {
    const movedAt = (ref: string): number => lastMove(project, ref)?.seconds ?? 0;
    const branches = listRefs(project, 'heads').map((name) => `refs/heads/${name}`);
    const newest = branches.sort((left, right) => movedAt(right) - movedAt(left))[0] ?? 'refs/heads/main';
    await repository.setRef('HEAD', newest);
    work.warn(`.git/HEAD was damaged. It now names ${newest}, the branch that changed last.`);
  }
  const branch = currentRef(project);
  if (!isDamagedRef(project, branch)) return;
  const commit = lastMove(project, branch)?.to;
  if (!commit) throw cannotRestore(branch);
  await repository.setRef(branch, commit);
  work.warn(`.git/${branch} was damaged, and was restored from git's reflog.`);
}

/** Takes the last step off the branch if some of its objects are lost, and the step before is whole. */
async function dropBrokenStep(snapshots: Snapshots, work: Work): Promise<void> {
  const { project, repository } = snapshots;
  const branch = currentRef(project);
  const { from, to, isOwn } = lastMove(project, branch) ?? {};
  if (!isOwn || !from || !to || to !== repository.head()) return;
  if ((await isWhole(snapshots, to, from)) || !(await isWhole(snapshots, from))) return;
  await repository.setRef(branch, from);
  forgetLastMove(project, branch);
  work.warn(
    "The last step was damaged in git, and was dropped from the history. Your files still have that step's changes.",
  );
}

/** The history says where each tag points, so a broken ref is only in git's way. */
async function removeBrokenTags(snapshots: Snapshots): Promise<void> {
  const { project, repository } = snapshots;
  const inHistory = hasReadableHistory(repository) ? readAncestry(repository).commits : undefined;
  for (const ref of tagRefs(project)) {
    const oid = isDamagedRef(project, ref) ? undefined : readRef(project, ref);
    const commit = oid && repository.findObject(oid) && peelTag(repository, oid).commit;
    if (!commit || !(inHistory?.has(commit) || (await isWhole(snapshots, commit))))
      await repository.setRef(ref, null);
  }
}

function dropPending(project: Project, work: Work): void {
  remove(pendingPath(project));
  work.warn('An interrupted step was only partly saved, and cannot be completed. Run its command again.');
}

/** `interruptedSinceMs` is when a process that never released the lock took it. */
export async function recover(
  project: Project,
  interruptedSinceMs: number | undefined,
  work: Work,
): Promise<void> {
  const pending = readPending(project);
  if (!pending && lstat(pendingPath(project))) dropPending(project, work);
  const isDamaged = looksDamaged(project);
  if (!isDamaged && !pending && interruptedSinceMs === undefined) return;
  const sinceMs = isDamaged ? 0 : (interruptedSinceMs ?? 0);
  if (new Snapshots(project).store.removeDamaged(sinceMs) === 0 && !isDamaged) return;

  // The next snapshot then stores every file again, which brings back the objects of those that are unchanged.
  forgetStatCache(project);
  const snapshots = new Snapshots(project);
  await restoreRefs(snapshots, work);
  if (pending && !(await isWhole(snapshots, pending.commit, pending.previous))) dropPending(project, work);
  await dropBrokenStep(snapshots, work);
  await removeBrokenTags(snapshots);
  const head = snapshots.repository.head();
  if (head && (await isWhole(snapshots, head))) {
    await snapshots.updateIndex(await snapshots.read(head), await snapshots.scan(work));
    snapshots.noteWorkTreeChanged();
  }
  remove(damageMarkPath(project));
}
