import { type Project, RECORDS, SETTINGS_FILE } from '../project/layout.js';
import { isFolder, lstat } from '../system/files.js';

export type ForeignKind = 'gjp 0.30' | 'gjp 0.16' | 'tetra';

export const IMPORT_BRANCH = 'gjp-wizard';

const ON_A_BRANCH = `The import is done on a new branch, ${IMPORT_BRANCH}. Your branch, its commits and its tags stay as they are.`;

/** What the packager must agree to. A gjp 0.30 project has our layout already, and needs only gjp.json. */
export const IMPORT_NOTICES: Record<ForeignKind, string[] | undefined> = {
  'gjp 0.30': undefined,
  'gjp 0.16': [
    'This is a gjp 0.16 project. Importing it copies the specs that you edited to src/, next to the sources.',
    ON_A_BRANCH,
  ],
  tetra: [
    'This is a tetra project. Importing it moves the sources to src/NAME/, and copies the files that you edited there too.',
    ON_A_BRANCH,
  ],
};

/** Which Ruby tool made the project. Undefined for a project of gjp-wizard. */
export function foreignKind(project: Project): ForeignKind | undefined {
  if ([project.path(SETTINGS_FILE), project.path(RECORDS), project.local('pending.json')].some(lstat))
    return undefined;
  if (isFolder(project.path('file_lists'))) return 'gjp 0.16';
  return isFolder(project.path('packages')) ? 'tetra' : 'gjp 0.30';
}
