import type { BigIntStats } from 'node:fs';
import { type Project, RECORDS, RESULTS, SETTINGS_FILE } from '../project/layout.js';
import type { Work } from '../work.js';
import { encodeIndex } from './git-index.js';
import { readGitTree, writeGitTree } from './git-trees.js';
import { applyModes, describeModes, MODES_FILE } from './modes.js';
import { ObjectStore } from './objects.js';
import { Repository, unlessNotFound } from './repository.js';
import { type Refuse, type Scan, scanFolder } from './scan.js';
import { isSettled, loadStatCache, saveStatCache, stampOf, type StatCache } from './stat-cache.js';
import { setEntry, type Tree } from './tree.js';

const ALWAYS_TRACKED = ['src', 'kit', RECORDS, SETTINGS_FILE, '.gitignore'];
const NEVER_TRACKED = ['.git', 'output', RESULTS];

/** Carries the work tree to git and back. */
export class Snapshots {
  readonly repository: Repository;
  readonly store: ObjectStore;
  private readonly cache: StatCache;
  private writtenTrees: string[] = [];

  constructor(readonly project: Project) {
    this.repository = new Repository(project);
    this.store = new ObjectStore(this.repository);
    this.cache = loadStatCache(project);
  }

  /** Reads the work tree and writes nothing, so it needs no lock. */
  look(work: Work): Promise<Scan> {
    return scanFolder(this.project.root, { work, cache: this.cache.files, isLeftOut: this.isLeftOut });
  }

  /** Reads the work tree and stores its files. */
  async take(work: Work, refuse?: Refuse): Promise<Scan> {
    const { commit, files, trees } = this.cache;
    if (commit && (await unlessNotFound(this.repository.readCommit(commit)))) {
      for (const { oid } of files.values()) this.store.known.add(oid);
      for (const oid of trees) this.store.known.add(oid);
    } else {
      files.clear();
    }
    const scan = await scanFolder(this.project.root, {
      work,
      store: this.store,
      cache: files,
      isLeftOut: this.isLeftOut,
      refuse,
    });
    this.learn(scan, scan.tree);
    return scan;
  }

  private readonly isLeftOut = async (path: string, isFolder: boolean): Promise<boolean> => {
    if (ALWAYS_TRACKED.includes(path.split('/')[0]!)) return false;
    return NEVER_TRACKED.includes(path) || this.repository.isIgnored(path, isFolder);
  };

  /** Stores the tree, first bringing its record of modes up to date. */
  async write(tree: Tree): Promise<string> {
    const oid = await this.store.write('blob', Buffer.from(describeModes(tree)));
    setEntry(tree, MODES_FILE, { kind: 'file', mode: tree.get(MODES_FILE)?.mode ?? 0o644, oid });
    this.writtenTrees = [];
    return writeGitTree(this.store, tree, this.writtenTrees);
  }

  async read(commit: string, wanted: (path: string) => boolean = () => true): Promise<Tree> {
    const tree = await readGitTree(this.store, (await this.repository.readCommit(commit)).tree, wanted);
    const modes = await this.repository.readFile(commit, MODES_FILE);
    if (modes) applyModes(tree, modes.toString(), wanted);
    return tree;
  }

  /** Tells git's index and our cache that `commit`, which holds `tree`, is checked out. */
  settle(commit: string, tree: Tree, scan: Scan): void {
    this.cache.files.clear();
    this.project.write(this.project.path('.git/index'), encodeIndex(tree, this.learn(scan, tree)));
    saveStatCache(this.project, { commit, files: this.cache.files, trees: this.writtenTrees });
  }

  /** Caches, and returns the stats of, the scanned files that can be trusted to match `tree`. */
  private learn(scan: Scan, tree: Tree): Map<string, BigIntStats> {
    const trusted = new Map<string, BigIntStats>();
    for (const [path, stats] of scan.stats) {
      const { oid } = scan.tree.get(path)!;
      if (oid !== tree.get(path)?.oid || !isSettled(stats, scan.startedAtMs)) continue;
      trusted.set(path, stats);
      this.cache.files.set(path, { stamp: stampOf(stats), oid });
    }
    return trusted;
  }
}
