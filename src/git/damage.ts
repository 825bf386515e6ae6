import { Problem } from '../system/errors.js';
import type { WorkTree } from './work-tree.js';

/** While this file exists, the next command that opens the project checks the whole repository. */
export const damageMarkPath = (workTree: WorkTree): string => workTree.local('damaged');

export class DamagedRepository extends Problem {
  constructor(what: string) {
    super(`The project's git repository is damaged: ${what} is missing or cut short.`, [
      'Run the command again: gjp-wizard then repairs what it can.',
      'If this message comes back, run `git fsck`, and copy the missing objects from a clone or a backup.',
    ]);
  }
}

/** Asks for a repair, and returns the error to throw. */
export function reportDamage(workTree: WorkTree, what: string): DamagedRepository {
  workTree.write(damageMarkPath(workTree), '');
  return new DamagedRepository(what);
}
