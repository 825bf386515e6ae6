import { listFolder, remove } from '../system/files.js';
import type { Work } from '../system/work.js';
import { adopt } from './adopt.js';
import type { Project } from './layout.js';
import { takeLock } from './lock.js';
import { completePending, type Pending, readPending } from './pending.js';

export interface ProjectLock {
  /** The step that an earlier process left unfinished, now completed. */
  completed?: Pending;
  release(): void;
}

/** Takes the lock and brings the project to a whole state. Every change to a project happens under a hold. */
export async function lockProject(project: Project, purpose: string, work: Work): Promise<ProjectLock> {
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
