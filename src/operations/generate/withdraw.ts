import { isDeepStrictEqual } from 'node:util';
import { editableFiles, publishedPath } from '../../editable/editable-file.js';
import { publish, readOutputCopy } from '../../editable/reconcile.js';
import { hasMarkers } from '../../merge/markers.js';
import { parseTextFile } from '../../merge/text-file.js';
import { readSettings } from '../../project/settings.js';
import { parseState, readState, STATE_FILE } from '../../project/state.js';
import type { Transaction } from '../../project/transaction.js';
import { readIfPresent } from '../../system/files.js';

/** For an undo: removes from output/ what the undone step wrote, and restores the earlier specs and scripts unless they were edited there. */
export async function withdrawOutput(transaction: Transaction): Promise<void> {
  const { project } = transaction;
  const [present, restored] = [
    await readState(project),
    await parseState(await transaction.read(STATE_FILE)),
  ];
  for (const [key, record] of Object.entries(present.generated)) {
    if (isDeepStrictEqual(record, restored.generated[key])) continue;
    const [name, kind] = key.split('/');
    // Only the kit's archives add to the earlier ones; other files replace them under the same name.
    const kept = kind === 'kit-archive' ? (restored.generated[key]?.files ?? []) : [];
    for (const file of record.files) {
      if (!kept.some((other) => isDeepStrictEqual({ ...file, ...other }, file)))
        transaction.removeUntracked(project.path('output', name!, file.file));
    }
  }

  for (const file of editableFiles(project, await readSettings(project))) {
    const copies = [project.path('output', file.output), publishedPath(project, file)];
    const [inOutput, published] = [
      readOutputCopy(transaction, file),
      readIfPresent(publishedPath(project, file)),
    ];
    if (
      transaction.tree.get(file.path)?.oid === transaction.found.tree.get(file.path)?.oid ||
      !inOutput ||
      !published?.equals(inOutput)
    )
      continue;
    const bytes = await transaction.read(file.path);
    const text = bytes && (await parseTextFile(bytes));
    if (text && !hasMarkers(text.lines)) await publish(transaction, file, text);
    else for (const path of copies) transaction.removeUntracked(path);
  }
}
