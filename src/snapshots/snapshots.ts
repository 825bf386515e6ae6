import { type Project, RECORDS, RESULTS, SETTINGS_FILE } from '../project/layout.js';
import type { Work } from '../work.js';
import { encodeIndex } from './git-index.js';
import { readGitTree, writeGitTree } from './git-trees.js';
import { applyModes, describeModes, MODES_FILE } from './modes.js';
import { ObjectStore } from './objects.js';
import { Repository, unlessNotFound } from './repository.js';
import { type Refuse, type Scan, scanFolder } from './scan.js';
import {
  emptyCache,
  isSettled,
  loadStatCache,
  saveStatCache,
  stampOf,
  type StatCache,
  type Written,
} from './stat-cache.js';
import { diffTrees, isBelow, selectPaths, setEntry, type Tree } from './tree.js';

const ALWAYS_TRACKED = ['src', 'kit', RECORDS, SETTINGS_FILE, '.gitignore'];
const NEVER_TRACKED = ['.git', 'output', RESULTS];

/** Carries the work tree to git and back. */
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
  look(work: Work, only?: string): Promise<Scan> {
    const isLeftOut = only ? (path: string) => Promise.resolve(path !== only) : this.isLeftOut;
    return scanFolder(this.project.root, { work, cache: this.cache, isLeftOut });
  }

  /** The work tree as the last step left it, unread. */
  get lastCommitted(): Tree {
    return this.cache.tree;
  }

  /** Reads the work tree and stores its files. */
  async take(work: Work, refuse?: Refuse): Promise<Scan> {
    const { commit } = this.cache;
    if (!commit || !(await unlessNotFound(this.repository.readCommit(commit)))) this.cache = emptyCache();
    this.written = this.cache;
    this.cache.tree.forEach(({ oid }) => this.store.known.add(oid));
    return scanFolder(this.project.root, {
      work,
      store: this.store,
      cache: this.cache,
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

  async read(commit: string, wanted: (path: string) => boolean = () => true): Promise<Tree> {
    if (commit === this.cache.commit) return selectPaths(this.cache.tree, wanted);
    const tree = await readGitTree(this.store, (await this.repository.readCommit(commit)).tree, wanted);
    const modes = await this.repository.readFile(commit, MODES_FILE);
    if (modes) applyModes(tree, modes.toString(), wanted);
    return tree;
  }

  /** Tells git's index and our cache that `commit`, which holds `tree`, is checked out. */
  async settle(commit: string, tree: Tree, scan: Scan): Promise<void> {
    const stamps = new Map<string, string>();
    scan.stats.forEach((stats, path) => {
      if (scan.tree.get(path)!.oid === tree.get(path)?.oid && isSettled(stats, scan.startedAtMs))
        stamps.set(path, stampOf(stats));
    });
    this.project.write(
      this.project.path('.git/index'),
      encodeIndex(tree, (path) => (stamps.has(path) ? scan.stats.get(path) : undefined)),
    );
    this.cache = { ...(await writeGitTree(this.store, tree, this.written)), commit, stamps };
    saveStatCache(this.project, this.cache);
  }
}
