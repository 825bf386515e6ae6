import { hasMarkers } from '../../src/merge/markers.js';
import { conflictsOf, openConflicts, resultOf, type Review, surroundings } from '../../src/merge/review.js';
import { Resolution } from '../../src/operations/resolve.js';
import type { Project } from '../../src/project/layout.js';
import { editFile } from '../../src/system/editor.js';
import type { Prompts, ReviewAnswer } from './prompts.js';

/** Lets the packager settle conflicts, in the wizard and in `gjp resolve`. Returns the files that still have some. */
export async function reviewConflicts(ui: Prompts, project: Project): Promise<string[]> {
  const resolution = await Resolution.open(project);

  async function edit(file: number, line: number, nextConflict: number): Promise<Review> {
    await ui.close();
    await editFile(project.path(resolution.paths[file]!), line);
    return resolution.load(nextConflict);
  }

  /** Offers to open the editor at a marker that was left behind when a conflict was resolved by hand. */
  async function editStrayMarker(review: Review): Promise<Review | undefined> {
    const file = review.files.findIndex((_, index) => hasMarkers(resultOf(review, index)));
    if (file < 0) return undefined;
    const line = resultOf(review, file).findIndex((text) => hasMarkers([text])) + 1;
    const title = `A conflict marker is left on line ${line} of ${resolution.paths[file]}`;
    return (await ui.confirm(title, [], 'Open the editor there', 'Leave it for now'))
      ? edit(file, line, 0)
      : undefined;
  }

  for (let review: Review | undefined = await resolution.load(); review;) {
    if (conflictsOf(review).length === 0) {
      review = await editStrayMarker(review);
      continue;
    }
    const { exit, latest }: ReviewAnswer = await ui.review({
      review,
      // If this save fails, the awaited one below fails too, and reports it.
      onChange: (changed) => void resolution.save(changed).catch(() => {}),
    });
    await resolution.save(latest);
    const { file } = conflictsOf(latest)[latest.current]!;
    const line = surroundings(latest).before.length + 1;
    if (exit === 'preview')
      await ui.page({
        title: resolution.paths[file]!,
        lines: resultOf(latest, file),
        start: Math.max(line - 4, 0),
      });
    if (exit === 'edit')
      review = await edit(
        file,
        line,
        openConflicts(latest).filter((number) => number < latest.current).length,
      );
    else review = exit === 'preview' ? latest : undefined;
  }
  return ui.work('Saving', (work) => resolution.close(work));
}
