import { realpathSync, symlinkSync } from 'node:fs';
import type { Project } from '../project/layout.js';
import { Transaction } from '../project/transaction.js';
import { requireNoDryRun } from '../recording/dry-run.js';
import { Problem } from '../system/errors.js';
import { copy, isFolder, isWithin, listFolder, lstat } from '../system/files.js';
import type { Work } from '../system/work.js';
import { isProjectCheckout } from './checkout.js';

/** Makes output/ a link to an osc checkout, and copies its files there. Returns the backups of the files that this replaces. */
export async function linkOutput(project: Project, folder: string, work: Work): Promise<string[]> {
  await requireNoDryRun(project);
  if (!isProjectCheckout(folder)) {
    throw new Problem(`${folder} is not the checkout of an OBS project.`, [
      'Make one with `osc checkout PROJECT`, and give the folder that it creates.',
    ]);
  }
  const [checkout, output] = [realpathSync(folder), project.path('output')];
  if (isWithin(project.root, checkout))
    throw new Problem(`${checkout} is inside the project, where git would track it.`, [
      'Move the checkout out of the project folder.',
    ]);
  if (isFolder(output) && realpathSync(output) === checkout) return [];

  const transaction = await Transaction.begin('obs link', project, work);
  const replaced: string[] = [];
  const paths = listFolder(output).flatMap((name) =>
    isFolder(`${output}/${name}`) ? listFolder(`${output}/${name}`).map((file) => `${name}/${file}`) : name,
  );
  for (const path of paths.filter((candidate) => !/(^|\/)\.osc(\/|$)/.test(candidate))) {
    const target = `${checkout}/${path}`;
    const staged = project.newScratchPath();
    copy(`${output}/${path}`, staged);
    // The checkout's changelog has the earlier releases, so it is the one that stays.
    if (lstat(target) && path.endsWith('.changes')) {
      const aside = transaction.setAside(project.relative(staged), `changelogs/${path}`);
      work.warn(`The checkout keeps its own ${path}. The one from output/ is saved as ${aside}.`);
      continue;
    }
    if (lstat(target)) replaced.push(transaction.setAside(project.relative(target), `checkout/${path}`));
    transaction.move(staged, target);
  }
  const link = project.newScratchPath();
  symlinkSync(checkout, link);
  transaction.removeUntracked(output);
  transaction.move(link, output);
  await transaction.apply('Link output/ to an OBS checkout');
  return replaced;
}
