import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { editableFiles } from '../editable/editable-file.js';
import { reconcile } from '../editable/reconcile.js';
import { resultOf, type Review, startReview } from '../merge/review.js';
import { formatTextFile, parseTextFile, sameLines, type TextFile } from '../merge/text-file.js';
import type { Project } from '../project/layout.js';
import { IN_CONFLICT, recordKey } from '../project/output-kinds.js';
import { readSettings } from '../project/settings.js';
import { putState, readState } from '../project/state.js';
import { Transaction } from '../project/transaction.js';
import { requireNoDryRun } from '../recording/dry-run.js';
import { moveIntoPlace } from '../system/files.js';
import { listSome } from '../system/text.js';
import type { Work } from '../system/work.js';
import { conflictedPaths } from './conflicts.js';

/** The files with conflicts, from the start of a review to its end. */
export class Resolution {
  private onDisk: TextFile[] = [];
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
        const draft = this.project.newScratchPath();
        writeFileSync(draft, await formatTextFile(result));
        chmodSync(draft, statSync(this.project.path(path)).mode);
        moveIntoPlace(draft, this.project.path(path));
        this.onDisk[index] = result;
      }
    }));
  }

  /** Makes a step of the review, and sends what is now free of markers to output/. Returns the paths that are not. */
  async close(work: Work): Promise<string[]> {
    const { project, originals } = this;
    await this.saving;
    const transaction = await Transaction.open('resolve', project, work);
    const reviewed = new Map(transaction.tree);
    for (const [path, bytes] of originals) await transaction.put(path, bytes);
    await transaction.commitBase();
    for (const path of originals.keys()) transaction.tree.set(path, reviewed.get(path)!);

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
