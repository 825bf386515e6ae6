import { chmodSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { IN_CONFLICT, recordKey } from '../generate/freshness.js';
import type { Project } from '../project/layout.js';
import { readSettings } from '../project/settings.js';
import { putState, readState } from '../project/state.js';
import { requireNoDryRun } from '../recorder/dry-run.js';
import { Step } from '../snapshots/step.js';
import { moveIntoPlace } from '../system/files.js';
import { listSome } from '../system/text.js';
import type { Work } from '../work.js';
import { conflictedPaths, editableFiles } from './editable-file.js';
import { reconcile } from './reconcile.js';
import { resultOf, type Review, startReview } from './review.js';
import { formatTextFile, parseTextFile, sameLines, type TextFile } from './text-file.js';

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
    const step = await Step.open('resolve', project, work);
    const reviewed = new Map(step.tree);
    for (const [path, bytes] of originals) await step.put(path, bytes);
    await step.commitBase();
    for (const path of originals.keys()) step.tree.set(path, reviewed.get(path)!);

    const [settings, state] = [await readSettings(project), await readState(project)];
    for (const file of editableFiles(project, settings)) {
      const record = state.generated[recordKey(file.owner, file.part)];
      if (!step.tree.has(file.path) || (record?.inputs.edits !== IN_CONFLICT && !originals.has(file.path)))
        continue;
      const outcome = await reconcile(step, file, undefined);
      if (record && outcome !== 'waiting') record.inputs.edits = step.tree.get(file.path)!.oid;
    }
    await putState(step, state);
    await step.end(`Resolve conflicts in ${listSome(this.paths) || 'an editor'}`);
    return conflictedPaths(project, settings);
  }
}
