import { encodeIndex } from '../git/index-file.js';
import { ObjectStore } from '../git/objects.js';
import { Repository } from '../git/repository.js';
import { type Refuse, type Scan, scanFolder } from '../git/scan.js';
import { isSettled, isStampOf, type Stamp, stampOf } from '../git/stamps.js';
import { emptyCache, loadStatCache, saveStatCache, type StatCache, type Written } from '../git/stat-cache.js';
import { readGitTree, writeGitTree } from '../git/tree-objects.js';
import { diffTrees, selectPaths, setEntry, type Tree } from '../git/tree.js';
import { lstat } from '../system/files.js';
import { isBelow, parentOf } from '../system/paths.js';
import type { Work } from '../system/work.js';
import { isInSourcesOrKit, type Project, RECORDS, RESULTS, SETTINGS_FILE } from './layout.js';
import { applyModes, describeModes, MODES_FILE } from './modes.js';

const ALWAYS_TRACKED = ['src', 'kit', RECORDS, SETTINGS_FILE, '.gitignore'];
const NEVER_TRACKED = ['.git', 'output', RESULTS];

/** After a transaction that took longer, the packager has had time to edit. */
const TRUSTED_SCAN_MS = 1000;

const justScanned = new WeakSet<Project>();

/** Whether this process has just scanned and committed the whole work tree, so that `lastCommitted` equals it. */
export const hasJustCommitted = (project: Project): boolean => justScanned.has(project);

/** The scan's stamps by which a later scan can tell that a path still matches `tree`. */
function reliableStamps(scan: Scan, tree: Tree): Map<string, Stamp> {
  const stamps = new Map(scan.stamps);
  stamps.forEach((stamp, path) => {
    // Elsewhere, what a folder holds also depends on the packager's .gitignore.
    const isReliable = isInSourcesOrKit(path) || scan.tree.get(path)!.kind !== 'folder';
    if (!isReliable || !isSettled(stamp, scan.startedAtMs)) stamps.delete(path);
  });
  const differing = diffTrees(scan.tree, tree).map(({ path }) => path);
  for (const path of [...differing, ...scan.nestedGits, ...scan.specials, ...scan.refused]) {
    stamps.delete(path);
    stamps.delete(parentOf(path));
  }
  return stamps;
}

/** A scan hands back the cache's own stamp for whatever has not changed. */
function sameStamps(left: Map<string, Stamp>, right: Map<string, Stamp>): boolean {
  let isSame = left.size === right.size;
  left.forEach((stamp, path) => (isSame &&= stamp === right.get(path)));
  return isSame;
}

/** Stores the work tree in git, and reads the trees of commits. */
export class Snapshots {
  readonly repository: Repository;
  readonly store: ObjectStore;
  private cache: StatCache;

  private written: Written = emptyCache();

  constructor(readonly project: Project) {
    this.repository = new Repository(project);
    this.store = new ObjectStore(this.repository);
    this.cache = loadStatCache(project);
  }

  /** Reads the work tree, or one top folder of it. It writes nothing, and so needs no lock. */
  scan(work: Work, only?: string): Promise<Scan> {
    const isLeftOut = only ? (path: string) => Promise.resolve(path !== only) : this.isLeftOut;
    return scanFolder(this.project.root, {
      work,
      cache: this.cache,
      isWhollyTracked: isInSourcesOrKit,
      isLeftOut,
    });
  }

  /** The work tree as the last transaction left it, from the cache. */
  get lastCommitted(): Tree {
    return this.cache.tree;
  }

  /** Reads the work tree and stores its files. */
  async scanAndStore(work: Work, refuse?: Refuse): Promise<Scan> {
    // `git gc` may have pruned the cached objects. If it kept the root tree, it kept all below it.
    const root = this.cache.folders.get('');
    if (!root || !this.store.holds(root)) this.cache = emptyCache();
    this.written = this.cache;
    return scanFolder(this.project.root, {
      work,
      store: this.store,
      cache: this.cache,
      isWhollyTracked: isInSourcesOrKit,
      isLeftOut: this.isLeftOut,
      refuse,
    });
  }

  private readonly isLeftOut = async (path: string, isFolder: boolean): Promise<boolean> => {
    if (ALWAYS_TRACKED.includes(path.split('/')[0]!)) return false;
    return NEVER_TRACKED.includes(path) || this.repository.isIgnored(path, isFolder);
  };

  /** Stores the tree, first bringing its record of modes up to date. */
  async write(tree: Tree): Promise<string> {
    const changes = diffTrees(this.written.tree, tree);
    if (changes.length === 0 && this.written.folders.has('')) return this.written.folders.get('')!;
    if (!tree.has(MODES_FILE) || changes.some(({ path }) => path === MODES_FILE || !isBelow(RECORDS, path))) {
      const oid = await this.store.write('blob', Buffer.from(describeModes(tree)));
      setEntry(tree, MODES_FILE, { kind: 'file', mode: tree.get(MODES_FILE)?.mode ?? 0o644, oid });
    }
    this.written = await writeGitTree(this.store, tree, this.written);
    return this.written.folders.get('')!;
  }

  async read(commit: string, wanted?: (path: string) => boolean): Promise<Tree> {
    const root = (await this.repository.readCommit(commit)).tree;
    if (root === this.cache.folders.get(''))
      return wanted ? selectPaths(this.cache.tree, wanted) : new Map(this.cache.tree);
    const tree = await readGitTree(this.store, root, wanted);
    const modes = await this.repository.readFile(commit, MODES_FILE);
    if (modes) applyModes(tree, modes.toString(), wanted);
    return tree;
  }

  /** Tells git's index and our cache that `tree` is committed and checked out. */
  async updateIndex(tree: Tree, scan: Scan): Promise<void> {
    const { project, cache } = this;
    const written = await writeGitTree(this.store, tree, this.written);
    const stamps = reliableStamps(scan, tree);
    const indexPath = project.path('.git/index');
    const index = lstat(indexPath);
    const isKnown = cache.folders.has('') && diffTrees(cache.tree, tree).length === 0;
    if (!isKnown || !sameStamps(stamps, cache.stamps) || !index || !isStampOf(cache.index, index)) {
      project.writeDurably(indexPath, encodeIndex(tree, stamps));
      this.cache = { ...written, stamps, index: stampOf(lstat(indexPath)!) };
      saveStatCache(project, this.cache);
    }
    if (Date.now() - scan.startedAtMs < TRUSTED_SCAN_MS) justScanned.add(project);
    else this.noteWorkTreeChanged();
  }

  /** The work tree may differ from `lastCommitted`. */
  noteWorkTreeChanged(): void {
    justScanned.delete(this.project);
  }
}
