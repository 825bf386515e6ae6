import { adopt } from '../snapshots/adopt.js';
import { completePending, type Pending, readPending } from '../snapshots/pending.js';
import { listFolder, remove } from '../system/files.js';
import type { Work } from '../work.js';
import type { Project } from './layout.js';
import { takeLock } from './lock.js';

export interface Hold {
  /** The step that an earlier process left unfinished, now completed. */
  completed?: Pending;
  release(): void;
}

/** Takes the lock and brings the project to a whole state. Every change to a project happens under a hold. */
export async function holdProject(project: Project, purpose: string, work: Work): Promise<Hold> {
  const release = takeLock(project, purpose);
  try {
    const completed = await completePending(project, work);
    clearScratch(project);
    await adopt(project, work);
    return {
      completed,
      release() {
        try {
          clearScratch(project);
        } finally {
          release();
        }
      },
    };
  } catch (error) {
    release();
    throw error;
  }
}

function clearScratch(project: Project): void {
  // An unfinished step still needs the files that it staged.
  if (readPending(project)) return;
  for (const name of listFolder(project.local('scratch'))) remove(project.local('scratch', name));
}
