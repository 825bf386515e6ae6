// Ant builds that stop at a folder which is not there, or in a target that an RPM has no use for.
import { relative } from 'node:path';
import { packageFolder } from '../../project/layout.js';
import { isBelow } from '../../system/paths.js';
import { type CauseRule, type Failure, matches } from '../cause.js';
import { failedTarget, purposeOfTarget } from '../failed-target.js';
import { hasFailingTests } from './tests.js';

/** A missing `srcdir` is not among these: an empty one would give a jar with no classes. */
const MISSING_FOLDERS = [
  /\.xml:\d+: destination directory "(.+)" does not exist/,
  /\.xml:\d+: (\/.+) (?:does not exist\.|is not a valid directory)$/,
];

/** From the project's root. Git keeps no empty folders, so an archive of a tag lacks them. */
function missingFolders({ verdict, projectRoot, name }: Failure): string[] {
  return matches(verdict, ...MISSING_FOLDERS)
    .map((path) => relative(projectRoot, path))
    .filter((path) => isBelow(packageFolder(name), path) && !/[<>&"]|\$\{|\.[a-z]+$/.test(path));
}

export const ANT_CAUSES: CauseRule[] = [
  {
    cause: 'missing-folder',
    stage: 'dry-run',
    find: missingFolders,
    explain: ([folder]) => ({
      message: `The build expects the folder ${folder}, which the sources lack.`,
      remedies: [{ kind: 'make-folder', folder }],
      manualStep: "See in upstream's instructions what that folder should hold.",
    }),
  },
  {
    cause: 'needless-target',
    find(failure) {
      const target = failedTarget(failure);
      return target && purposeOfTarget(target) && !hasFailingTests(failure) ? [target] : [];
    },
    explain: ([target]) => ({
      message: `The target ${target} fails. By its name it is for ${purposeOfTarget(target)}, which an RPM can do without.`,
      remedies: [{ kind: 'skip-target', target }],
      manualStep: 'Name a target that only makes the jar: `gjp package --script "ant TARGET"`.',
    }),
  },
];
