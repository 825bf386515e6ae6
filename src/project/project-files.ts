import type { ObjectStore } from '../git/objects.js';
import type { Tree } from '../git/tree.js';
import { readIfPresent } from '../system/files.js';
import type { Project } from './layout.js';
import type { Snapshots } from './snapshots.js';

/** A project's files, for reading. A link is never followed, for upstream's could lead anywhere. */
export interface ProjectFiles {
  project: Project;
  tree: Tree;
  read(path: string): Promise<Buffer | undefined>;
  /** For what a dry run produced, which only git still has. */
  store: ObjectStore;
}

export function projectFiles({ project, store }: Snapshots, tree: Tree): ProjectFiles {
  return {
    project,
    tree,
    read: (path) =>
      Promise.resolve(tree.get(path)?.kind === 'file' ? readIfPresent(project.path(path)) : undefined),
    store,
  };
}
