import diff3Merge from 'diff3';
import { type Chunk, LABELS, type Labels } from './markers.js';

export function mergeLines(
  mine: string[],
  base: string[],
  generated: string[],
  labels: Labels = LABELS,
): Chunk[] {
  return diff3Merge(mine, base, generated).map((block) =>
    'ok' in block
      ? block.ok
      : { mine: block.conflict.a, base: block.conflict.o, generated: block.conflict.b, labels },
  );
}
