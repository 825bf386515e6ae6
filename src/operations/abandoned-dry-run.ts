import type { Project } from '../project/layout.js';
import { findOpenDryRun } from '../recording/dry-run.js';
import { readIfPresent } from '../system/files.js';
import type { Work } from '../system/work.js';
import { abortDryRun } from './finish.js';

/** Aborts a dry run that a script started. Since the caller holds the project's lock, that script is dead. */
export async function abortAbandonedDryRun(project: Project, work: Work): Promise<void> {
  const open = await findOpenDryRun(project);
  if (open && readIfPresent(open.local('driver'))?.toString() === 'script') await abortDryRun(project, work);
}
