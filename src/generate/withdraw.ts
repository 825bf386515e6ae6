import { isDeepStrictEqual } from 'node:util';
import { editableFiles, publishedPath } from '../merge/editable-file.js';
import { hasMarkers } from '../merge/markers.js';
import { publish } from '../merge/reconcile.js';
import { parseTextFile } from '../merge/text-file.js';
import { readSettings } from '../project/settings.js';
import { parseState, readState, STATE_FILE } from '../project/state.js';
import type { Step } from '../snapshots/step.js';
import { readIfPresent } from '../system/files.js';

/** Makes output/ follow a draft that has gone back in time. A copy that was edited there stays. */
export async function withdrawOutput(step: Step): Promise<void> {
  const { project } = step;
  const [present, restored] = [await readState(project), await parseState(await step.read(STATE_FILE))];
  for (const [key, record] of Object.entries(present.generated)) {
    if (isDeepStrictEqual(record, restored.generated[key])) continue;
    const [name, part] = key.split('/');
    // Only the kit's archives add to the earlier ones; other files replace them under the same name.
    const kept = part === 'kit-archive' ? (restored.generated[key]?.files ?? []) : [];
    for (const file of record.files) {
      if (!kept.some((other) => isDeepStrictEqual(other, file)))
        step.removeUntracked(project.path('output', name!, file.file));
    }
  }

  for (const file of editableFiles(project, await readSettings(project))) {
    const copies = [project.path('output', file.output), publishedPath(project, file)];
    const [inOutput, published] = copies.map(readIfPresent);
    if (
      step.tree.get(file.path)?.oid === step.found.tree.get(file.path)?.oid ||
      !inOutput ||
      !published?.equals(inOutput)
    )
      continue;
    const bytes = await step.read(file.path);
    const text = bytes && (await parseTextFile(bytes));
    if (text && !hasMarkers(text.lines)) await publish(step, file, text);
    else for (const path of copies) step.removeUntracked(path);
  }
}
