import { digestTree, selectPaths, type Tree } from '../git/tree.js';
import { isPackagingFile, packageFolder } from '../project/layout.js';
import { isBelow } from '../system/paths.js';

function isSourceOf(name: string): (path: string) => boolean {
  const folder = packageFolder(name);
  return (path) => isBelow(folder, path) && !isPackagingFile(path);
}

export const sourcesOf = (tree: Tree, name: string): Tree => selectPaths(tree, isSourceOf(name));
export const digestSources = (tree: Tree, name: string): string => digestTree(tree, isSourceOf(name));
