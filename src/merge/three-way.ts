import diff3Merge from 'diff3';
import { type Chunk, isConflict, LABELS, type Labels } from './markers.js';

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

const isExport = (line: string): boolean => /^export \w+=/.test(line);

/**
 * For a script or a spec. A newly generated export does not clash with lines that the packager added at the same
 * place: it goes first, so their lines see the variable and can still set it.
 */
export function mergeScriptLines(mine: string[], base: string[], generated: string[]): Chunk[] {
  return mergeLines(mine, base, generated).map((chunk) =>
    isConflict(chunk) && chunk.base.length === 0 && chunk.generated.every(isExport)
      ? [...chunk.generated, ...chunk.mine]
      : chunk,
  );
}
