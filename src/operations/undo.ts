import { readAncestry } from '../git/ancestry.js';
import { Repository } from '../git/repository.js';
import { type Change, diffTrees, sameEntry, setEntry } from '../git/tree.js';
import { isBinary, mergeFiles } from '../merge/merge-files.js';
import { lastStep, readHistory } from '../project/history.js';
import type { Project } from '../project/layout.js';
import { MODES_FILE } from '../project/modes.js';
import { isLegalName } from '../project/names.js';
import { commitsOfStep, missingHistory } from '../project/step-commits.js';
import { requireTag } from '../project/tags.js';
import { Transaction } from '../project/transaction.js';
import { dryRunsFolder } from '../recording/dry-run.js';
import { Problem } from '../system/errors.js';
import { isBelow, parentOf } from '../system/paths.js';
import type { Work } from '../system/work.js';
import { withdrawOutput } from './generate/withdraw.js';
import { moveSources } from './packages/move-sources.js';
import { restoreUntracked } from './packages/restore.js';

export interface Undone {
  summary: string;
  kind: string;
  /** Edited since the step, and so left as they are. */
  kept: string[];
}

/** Takes the step's change out of a file that has been edited since, unless the two conflict. */
async function revertInEditedFile(transaction: Transaction, { path, from, to }: Change): Promise<boolean> {
  const mine = await transaction.read(path);
  if (!mine || from?.kind !== 'file' || to?.kind !== 'file') return false;
  const [after, before] = [
    await transaction.snapshots.store.read(from.oid),
    await transaction.snapshots.store.read(to.oid),
  ];
  if ([mine, after, before].some(isBinary)) return false;
  const { merged, hasConflicts } = await mergeFiles(mine, after, before, { path });
  if (!hasConflicts) await transaction.put(path, merged);
  return !hasConflicts;
}

async function revert(transaction: Transaction, changes: Change[]): Promise<string[]> {
  const { tree } = transaction;
  const kept: string[] = [];
  const isUntouched = ({ path, from }: Change): boolean => sameEntry(transaction.found.tree.get(path), from);
  const holdsAny = (folder: string): boolean => [...tree.keys()].some((path) => isBelow(folder, path));
  const canHold = (folder: string): boolean =>
    folder === '' || (tree.has(folder) ? tree.get(folder)!.kind === 'folder' : canHold(parentOf(folder)));

  for (const change of changes.filter(isUntouched).toReversed()) {
    if (change.from?.kind !== 'folder' || !holdsAny(change.path)) tree.delete(change.path);
  }
  for (const change of changes) {
    const { path, to } = change;
    if (sameEntry(tree.get(path), to)) continue;
    const isFree = !tree.has(path) || (tree.get(path)!.kind === 'folder' && to?.kind === 'folder');
    if (isUntouched(change) && to && isFree && canHold(parentOf(path))) setEntry(tree, path, to);
    else if (tree.get(path)?.kind !== 'folder' && !(await revertInEditedFile(transaction, change)))
      kept.push(path);
  }
  return kept;
}

/** Takes back the last step with a new commit, so that nothing is lost and what was pushed stays valid. */
export async function undoLastStep(project: Project, work: Work): Promise<Undone> {
  const target = lastStep(await readHistory(project));
  const ancestry = readAncestry(new Repository(project));
  if (!target?.record) {
    if (ancestry.boundary.length > 0) throw missingHistory(ancestry, 'the step to undo');
    throw new Problem('There is no step to undo.', ['`gjp history` lists what has been done.']);
  }
  const { commit, summary, kind, record } = target;
  const commits = commitsOfStep(ancestry, ancestry.commits.get(commit)!, record);
  const base = commits ? commits.base : ancestry.commits.get(record.base ?? '')?.oid;
  if (!base && ancestry.boundary.length > 0)
    throw missingHistory(ancestry, `the project as it was before "${summary}"`);
  if (!base) {
    throw new Problem(`"${summary}" was rewritten in git, so it cannot be undone.`, [
      `Revert its commit with \`git revert ${commit.slice(0, 10)}\`.`,
    ]);
  }

  const transaction = await Transaction.begin('undo', project, work);
  const changes = diffTrees(await transaction.snapshots.read(commit), await transaction.snapshots.read(base));
  // A renamed folder is moved back as it is now, so that it keeps the edits made since.
  const [oldName = '', newName = ''] = record.renamed ?? [];
  const movesBack = isLegalName(oldName) && project.packageNames().includes(newName);
  if (movesBack) await moveSources(transaction, newName, oldName);
  const kept = await revert(
    transaction,
    changes.filter(({ path }) => path !== MODES_FILE && !(movesBack && isBelow('src', path))),
  );
  restoreUntracked(transaction, record);
  for (const name of record.tagged) await transaction.untag(name);
  for (const { name } of record.untagged) {
    const tag = await requireTag(transaction.repository, name);
    await transaction.tag(name, tag.commit, tag.message);
  }
  if (kind === 'dry-run') transaction.removeUntracked(dryRunsFolder(project));
  await withdrawOutput(transaction);
  await transaction.apply(`Undo: ${summary}`, { undoes: commit });
  return { summary, kind, kept };
}
