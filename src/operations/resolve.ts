import { readFileSync, statSync } from 'node:fs';
import { editableFiles } from '../editable/editable-file.js';
import { reconcile } from '../editable/reconcile.js';
import { isConflict, toLines } from '../merge/markers.js';
import { resultOf, type Review, startReview } from '../merge/review.js';
import { formatTextFile, parseTextFile, sameLines, type TextFile } from '../merge/text-file.js';
import { mergeLines } from '../merge/three-way.js';
import { describeLateEdits, type LateEdit } from '../project/late-edits.js';
import type { Project } from '../project/layout.js';
import { IN_CONFLICT, recordKey } from '../project/output-kinds.js';
import { readSettings } from '../project/settings.js';
import { putState, readState } from '../project/state.js';
import { Transaction } from '../project/transaction.js';
import { requireNoDryRun } from '../recording/dry-run.js';
import { readIfPresent } from '../system/files.js';
import { listSome } from '../system/text.js';
import type { Work } from '../system/work.js';
import { conflictedPaths } from './conflicts.js';

/** The files with conflicts, from the start of a review to its end. */
export class Resolution {
  /** Each file as the review last read or wrote it. */
  private onDisk: TextFile[] = [];
  private readonly lateEdits = new Map<string, LateEdit>();
  private saving = Promise.resolve();

  private constructor(
    private readonly project: Project,
    private readonly originals: Map<string, Buffer>,
  ) {}

  static async open(project: Project): Promise<Resolution> {
    await requireNoDryRun(project);
    const paths = await conflictedPaths(project, await readSettings(project));
    return new Resolution(project, new Map(paths.map((path) => [path, readFileSync(project.path(path))])));
  }

  get paths(): string[] {
    return [...this.originals.keys()];
  }

  /** Reads the files as they are now, as after an editor has had them. */
  async load(at = 0): Promise<Review> {
    await this.saving;
    this.onDisk = await Promise.all(
      this.paths.map((path) => parseTextFile(readFileSync(this.project.path(path)))),
    );
    return startReview(
      this.paths.map((path, index) => ({ path, lines: this.onDisk[index]!.lines })),
      at,
    );
  }

  /** Each choice is written at once, so that leaving in any way keeps it. */
  save(review: Review): Promise<void> {
    return (this.saving = this.saving.then(async () => {
      for (const [index, path] of this.paths.entries()) {
        const result = { ...this.onDisk[index]!, lines: resultOf(review, index) };
        if (sameLines(result.lines, this.onDisk[index]!.lines)) continue;
        if (await this.write(path, this.onDisk[index]!, result)) this.onDisk[index] = result;
      }
    }));
  }

  /** Merges with what an editor has saved since the review read the file. False where the two conflict. */
  private async write(path: string, known: TextFile, result: TextFile): Promise<boolean> {
    const absolute = this.project.path(path);
    const bytes = readIfPresent(absolute);
    const present = bytes && (await parseTextFile(bytes));
    const chunks = present && mergeLines(present.lines, known.lines, result.lines);
    const content =
      chunks &&
      !chunks.some(isConflict) &&
      (await formatTextFile({ lines: toLines(chunks), style: present.style }));
    if (!content || !readIfPresent(absolute)?.equals(bytes)) {
      this.lateEdits.set(path, { path, outcome: 'kept' });
      return false;
    }
    if (!sameLines(present.lines, known.lines)) this.lateEdits.set(path, { path, outcome: 'merged' });
    this.project.writeDurably(absolute, content, statSync(absolute).mode);
    return true;
  }

  /** Commits the review as one step, and sends what is now free of markers to output/. Returns the paths that are not. */
  async close(work: Work): Promise<string[]> {
    const { project, originals } = this;
    await this.saving;
    for (const note of describeLateEdits([...this.lateEdits.values()])) work.warn(note);
    const transaction = await Transaction.open('resolve', project, work);
    const reviewed = new Map(transaction.tree);
    for (const [path, bytes] of originals) await transaction.put(path, bytes);
    await transaction.commitBase();
    for (const path of originals.keys()) {
      const entry = reviewed.get(path);
      if (entry) transaction.tree.set(path, entry);
      else transaction.tree.delete(path);
    }

    const [settings, state] = [await readSettings(project), await readState(project)];
    for (const file of editableFiles(project, settings)) {
      const record = state.generated[recordKey(file.owner, file.kind)];
      if (
        !transaction.tree.has(file.path) ||
        (record?.inputs.edits !== IN_CONFLICT && !originals.has(file.path))
      )
        continue;
      const outcome = await reconcile(transaction, file, undefined);
      if (record && outcome !== 'waiting') record.inputs.edits = transaction.tree.get(file.path)!.oid;
    }
    await putState(transaction, state);
    await transaction.apply(`Resolve conflicts in ${listSome(this.paths) || 'an editor'}`);
    return conflictedPaths(project, settings);
  }
}
