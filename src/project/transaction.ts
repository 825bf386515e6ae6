import { statSync, writeFileSync } from 'node:fs';
import type { Identity, Repository } from '../git/repository.js';
import { type Refuse, type Scan, scanFolder } from '../git/scan.js';
import { diffTrees, setEntry, type Tree } from '../git/tree.js';
import { Problem } from '../system/errors.js';
import { lstat } from '../system/files.js';
import { isAtOrBelow } from '../system/paths.js';
import { oneLine } from '../system/text.js';
import type { Work } from '../system/work.js';
import type { Project } from './layout.js';
import { applyPending, type Pending } from './pending.js';
import { findSettings, signerOf } from './settings.js';
import { Snapshots } from './snapshots.js';
import { PART_OF_STEP, stepMessage, type StepRecord } from './step-record.js';

const GIT_OPERATIONS = { MERGE_HEAD: 'merge', 'rebase-merge': 'rebase', 'rebase-apply': 'rebase' };

/** One change to a project: drafted here, unseen, then made whole or not at all by `apply`. */
export class Transaction {
  /** The draft. It starts as the work tree, and the work tree will be made to match it. */
  readonly tree: Tree;
  /** A new branch to end on, in place of the current one. */
  branch?: string;
  private readonly record: StepRecord;
  private readonly effects: Pick<Pending, 'refs' | 'clearances' | 'moves'> = {
    refs: [],
    clearances: [],
    moves: [],
  };
  private readonly movedIn: string[] = [];
  private readonly stamp = new Date().toISOString();

  private headTree?: string;

  private constructor(
    kind: string,
    readonly snapshots: Snapshots,
    /** The work tree as the step found it. */
    readonly found: Scan,
    readonly work: Work,
    private head: string | undefined,
    private readonly identity: Identity,
  ) {
    this.tree = new Map(found.tree);
    this.record = { kind, tagged: [], untagged: [] };
  }

  /** A step whose caller commits the base itself. */
  static async open(kind: string, project: Project, work: Work, refuse?: Refuse): Promise<Transaction> {
    const operation = Object.entries(GIT_OPERATIONS).find(([marker]) =>
      lstat(project.path('.git', marker)),
    )?.[1];
    if (operation) {
      throw new Problem(`A git ${operation} is under way in this project.`, [
        `End it with \`git ${operation} --continue\` or \`git ${operation} --abort\`.`,
      ]);
    }
    const packager = (await findSettings(project))?.packager;
    const snapshots = new Snapshots(project);
    const head = await snapshots.repository.head();
    const transaction = new Transaction(
      kind,
      snapshots,
      await snapshots.scanAndStore(work, refuse),
      work,
      head,
      signerOf(packager),
    );
    if (head) transaction.headTree = (await snapshots.repository.readCommit(head)).tree;

    return transaction;
  }

  /** The packager's edits get a commit of their own, so that undoing the step leaves them. */
  static async begin(kind: string, project: Project, work: Work): Promise<Transaction> {
    const transaction = await Transaction.open(kind, project, work);
    await transaction.commitBase();
    return transaction;
  }

  get project(): Project {
    return this.snapshots.project;
  }

  get repository(): Repository {
    return this.snapshots.repository;
  }

  async read(path: string): Promise<Buffer | undefined> {
    const entry = this.tree.get(path);
    return entry?.kind === 'file' ? this.snapshots.store.read(entry.oid) : undefined;
  }

  async put(path: string, content: string | Buffer, newFileMode = 0o644): Promise<void> {
    const present = this.tree.get(path);
    const oid = await this.snapshots.store.write('blob', Buffer.from(content));
    setEntry(this.tree, path, {
      kind: 'file',
      mode: present?.kind === 'file' ? present.mode : newFileMode,
      oid,
    });
  }

  /** Tracks a file from elsewhere, of any size. */
  async putFile(path: string, source: string): Promise<void> {
    const { size, mode } = statSync(source);
    const oid = await this.snapshots.store.writeFile(source, size);
    setEntry(this.tree, path, { kind: 'file', mode: mode & 0o100 ? 0o755 : 0o644, oid });
  }

  putJson(path: string, value: unknown): Promise<void> {
    return this.put(path, `${JSON.stringify(value, null, 2)}\n`);
  }

  /** Reads a scratch folder as it would be tracked at `path`. */
  async scanStaged(staged: string, path: string): Promise<Tree> {
    const { tree } = await scanFolder(staged, { work: this.work, store: this.snapshots.store });
    const placed: Tree = new Map([[path, { kind: 'folder', mode: statSync(staged).mode & 0o7777, oid: '' }]]);
    for (const [below, entry] of tree) placed.set(`${path}/${below}`, entry);
    return placed;
  }

  /** Tracks a scratch folder at a path that is free. It is moved there, and so keeps its files' times. */
  moveIn(staged: string, path: string, scanned: Tree): void {
    for (const [below, entry] of scanned) setEntry(this.tree, below, entry);
    this.movedIn.push(path);
    this.move(staged, this.project.path(path));
  }

  /** For what git does not track, such as output/. */
  move(from: string, to: string): void {
    this.effects.moves.push([this.project.relative(from), this.project.relative(to)]);
  }

  writeUntracked(path: string, content: string | Buffer, mode = 0o644): void {
    const draft = this.project.newScratchPath();
    writeFileSync(draft, content, { mode });
    this.move(draft, path);
  }

  removeUntracked(path: string): void {
    if (lstat(path))
      this.effects.clearances.push([
        this.project.relative(path),
        this.project.relative(this.project.newScratchPath()),
      ]);
  }

  /** Takes a file out of the work tree without losing it or putting it into git. Returns where it goes. */
  setAside(path: string, name = path): string {
    const aside = `.git/gjp/set-aside/${this.stamp}/${name}`;
    this.effects.clearances.push([path, aside]);
    return aside;
  }

  /** Commits the draft where it differs from the last commit, and returns the commit that holds it. */
  commit(message: string): Promise<string> {
    return this.commitChanges(`${message}\n\n${PART_OF_STEP}${this.record.kind}`);
  }

  /** Commits the state that undoing this step returns to: unless a message says otherwise, the packager's edits. */
  async commitBase(message?: string): Promise<string> {
    this.record.base = await (message === undefined
      ? this.commitChanges('Keep edits made by hand')
      : this.commit(message));
    return this.record.base;
  }

  private async commitChanges(message: string): Promise<string> {
    const tree = await this.snapshots.write(this.tree);
    return tree === this.headTree ? this.head! : this.commitTree(tree, message);
  }

  private async commitTree(tree: string, message: string): Promise<string> {
    this.head = await this.repository.writeCommit(tree, this.head, message, this.identity);
    this.headTree = tree;
    return this.head;
  }

  async tag(name: string, commit: string, message?: string): Promise<void> {
    const annotated =
      message && (await this.repository.writeAnnotatedTag(name, commit, message, this.identity));
    this.effects.refs.push([`refs/tags/${name}`, annotated || commit]);
    if (!this.record.tagged.includes(name)) this.record.tagged.push(name);
  }

  async untag(name: string): Promise<void> {
    if (!this.repository.tagNames().includes(name)) return;
    this.record.untagged.push({ name, ...(await this.repository.readTag(name)) });
    this.effects.refs.push([`refs/tags/${name}`, null]);
  }

  /** Makes it all happen. A step that changed nothing tracked leaves no commit. */
  async apply(
    summary: string,
    ending: { tag?: string; tagMessage?: string; undoes?: string } = {},
  ): Promise<void> {
    const { record, effects } = this;
    if (ending.tag) record.tagged.push(ending.tag);
    record.undoes = ending.undoes;
    const tree = await this.snapshots.write(this.tree);
    const isIdle = tree === this.headTree && this.head === record.base && effects.refs.length === 0;
    const leavesCommit = !isIdle || ending.tag !== undefined || ending.undoes !== undefined;
    const commit = leavesCommit
      ? await this.commitTree(tree, stepMessage(oneLine(summary), record))
      : this.head!;
    if (ending.tag) await this.tag(ending.tag, commit, ending.tagMessage);

    const changes = diffTrees(this.found.tree, this.tree).filter(
      ({ path }) => !this.movedIn.some((folder) => isAtOrBelow(folder, path)),
    );
    const isUnchanged = changes.length + effects.moves.length + effects.clearances.length === 0;
    const previous = await this.repository.head();
    if (isUnchanged && commit === previous) return this.snapshots.updateIndex(this.tree, this.found);
    const ref = this.branch ? `refs/heads/${this.branch}` : await this.repository.currentRef();
    effects.refs.unshift([ref, commit]);
    if (this.branch) effects.refs.push(['HEAD', ref]);
    await applyPending(
      this.snapshots,
      { kind: record.kind, summary, previous, commit, changes, ...effects },
      this.tree,
      this.found,
      this.work,
    );
  }
}
