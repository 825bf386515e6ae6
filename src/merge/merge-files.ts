import { isConflict, toLines } from './markers.js';
import { formatTextFile, parseTextFile } from './text-file.js';
import { mergeLines } from './three-way.js';

export const isBinary = (bytes: Buffer): boolean => bytes.subarray(0, 8000).includes(0);

/** Merges three versions of a text file, in the style that `mine` was saved in. */
export async function mergeFiles(
  mine: Buffer,
  base: Buffer,
  other: Buffer,
  label?: string,
): Promise<{ merged: Buffer; hasConflicts: boolean }> {
  const { lines, style } = await parseTextFile(mine);
  const chunks = mergeLines(
    lines,
    (await parseTextFile(base)).lines,
    (await parseTextFile(other)).lines,
    label,
  );
  return {
    merged: await formatTextFile({ lines: toLines(chunks), style }),
    hasConflicts: chunks.some(isConflict),
  };
}
