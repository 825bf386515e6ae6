import diff3Merge from 'diff3';
import { type Chunk, LABELS } from './markers.js';

export function mergeLines(
  mine: string[],
  base: string[],
  generated: string[],
  label = LABELS.generated,
): Chunk[] {
  return diff3Merge(mine, base, generated).map((block) =>
    'ok' in block
      ? block.ok
      : { mine: block.conflict.a, base: block.conflict.o, generated: block.conflict.b, label },
  );
}
