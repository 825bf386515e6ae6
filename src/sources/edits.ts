import { dirname, join } from 'node:path';
import { digestOf, type Tree } from '../git/tree.js';
import { packageFolder, type Project } from '../project/layout.js';
import { readLink } from '../system/files.js';
import { isBelow } from '../system/paths.js';
import { entryOf, type FileChange, unlessFolder } from './file-state.js';
import { type Listing, listingOf, type Origin } from './origin.js';

/** How src/ differs from upstream's sources with the patches applied. Paths are from the package's folder. */
export interface Differences {
  /** The changes that need a patch. */
  edits: FileChange[];
  /** These three need none: %prep does them. */
  linksToKit: { path: string; target: string }[];
  removedBinaries: string[];
  emptyFolders: string[];
  /** New files that are no edit, and are not shipped: what a build or an editor left behind. */
  leftovers: string[];
}

export const PREBUILT = /\.(jar|class|war|ear)$/;

const LEFTOVER = /(\.class|~|\.sw[op]|\.orig|\.rej)$|(^|\/)\.?#[^/]*$/;

export function digestOfDiffs(patch: Buffer): string {
  const text = patch.toString('latin1');
  return digestOf(text.slice(Math.max(text.search(/^diff --git /m), 0)));
}

export function patchedListing({ pristine, patches }: Origin): Listing {
  const listing = new Map(Object.entries(pristine));
  for (const { path, to } of patches.flatMap(({ changes }) => changes)) {
    if (to === undefined) listing.delete(path);
    else listing.set(path, to);
  }
  return listing;
}

/** `produced` are the files that the package's build is known to write. */
export function findDifferences(
  project: Project,
  tree: Tree,
  name: string,
  origin: Origin,
  produced: string[] = [],
): Differences {
  const folder = packageFolder(name);
  const [recorded, present] = [patchedListing(origin), listingOf(tree, name)];
  const products = new Set(produced);
  const differences: Differences = {
    edits: [],
    linksToKit: [],
    removedBinaries: [],
    emptyFolders: [],
    leftovers: [],
  };

  for (const path of [...new Set([...recorded.keys(), ...present.keys()])].sort()) {
    const [from, to] = [recorded.get(path), present.get(path)];
    if (from === to) continue;
    const kind = to && entryOf(to).kind;
    const target = kind === 'link' ? readLink(project.path(folder, path)) : '';
    if (kind === 'folder') differences.emptyFolders.push(path);
    if (target && !target.startsWith('/') && isBelow('kit', join(folder, dirname(path), target)))
      differences.linksToKit.push({ path, target });
    else if (!to && PREBUILT.test(path)) differences.removedBinaries.push(path);
    else if (!from && (LEFTOVER.test(path) || products.has(path))) differences.leftovers.push(path);
    else if (unlessFolder(from) !== unlessFolder(to))
      differences.edits.push({ path, from: unlessFolder(from), to: unlessFolder(to) });
  }
  return differences;
}
