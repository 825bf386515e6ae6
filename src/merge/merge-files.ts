import { isConflict, type Labels, toLines } from './markers.js';
import { isSpec, mergeSpecLines } from './merge-spec.js';
import { formatTextFile, parseTextFile } from './text-file.js';
import { mergeLines } from './three-way.js';

export const isBinary = (bytes: Buffer): boolean => bytes.subarray(0, 8000).includes(0);

/** Merges three versions of a text file. The result is saved as `mine` was, unless told. `path` tells a spec from other text. */
export async function mergeFiles(
  mine: Buffer,
  base: Buffer,
  other: Buffer,
  options: { path?: string; labels?: Labels; keepsStyleOf?: 'other' } = {},
): Promise<{ merged: Buffer; hasConflicts: boolean }> {
  const [ours, common, theirs] = [
    await parseTextFile(mine),
    await parseTextFile(base),
    await parseTextFile(other),
  ];
  const merge = isSpec(options.path ?? '') ? mergeSpecLines : mergeLines;
  const chunks = merge(ours.lines, common.lines, theirs.lines, options.labels);
  const { style } = options.keepsStyleOf ? theirs : ours;
  return {
    merged: await formatTextFile({ lines: toLines(chunks), style }),
    hasConflicts: chunks.some(isConflict),
  };
}
