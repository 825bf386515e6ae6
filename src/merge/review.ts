// The state of a review of conflicts, without any screen or file access.
import { type Chunk, type Conflict, isConflict, toChunks, toLines } from './markers.js';

export type Side = 'mine' | 'generated' | 'both';

export interface ReviewFile {
  path: string;
  chunks: Chunk[];
}

export interface Review {
  files: ReviewFile[];
  /** What was chosen, oldest first, by the conflict's number from 0. */
  choices: { conflict: number; side: Side }[];
  current: number;
}

export interface Located {
  file: number;
  chunk: number;
  conflict: Conflict;
}

export function startReview(files: { path: string; lines: string[] }[], at = 0): Review {
  const review = {
    files: files.map(({ path, lines }) => ({ path, chunks: toChunks(lines) })),
    choices: [],
    current: 0,
  };
  return { ...review, current: Math.max(Math.min(at, conflictsOf(review).length - 1), 0) };
}

export function conflictsOf({ files }: Review): Located[] {
  return files.flatMap(({ chunks }, file) =>
    chunks.flatMap((conflict, chunk) => (isConflict(conflict) ? { file, chunk, conflict } : [])),
  );
}

export function sideTaken({ choices }: Review, conflict: number): Side | undefined {
  return choices.findLast((choice) => choice.conflict === conflict)?.side;
}

export function openConflicts(review: Review): number[] {
  return conflictsOf(review).flatMap((_, number) => (sideTaken(review, number) ? [] : number));
}

/** Settles the current conflict, and goes on to the next open one. */
export function take(review: Review, side: Side): Review {
  const taken = { ...review, choices: [...review.choices, { conflict: review.current, side }] };
  const open = openConflicts(taken);
  return { ...taken, current: open.find((number) => number > review.current) ?? open[0] ?? review.current };
}

export function takeAll(review: Review, side: Side): Review {
  return {
    ...review,
    choices: [...review.choices, ...openConflicts(review).map((conflict) => ({ conflict, side }))],
  };
}

export function undoChoice(review: Review): Review {
  const last = review.choices.at(-1);
  return last ? { ...review, choices: review.choices.slice(0, -1), current: last.conflict } : review;
}

export function moveBy(review: Review, offset: number): Review {
  const total = conflictsOf(review).length;
  return { ...review, current: (review.current + offset + total) % total };
}

export function moveToNextFile(review: Review): Review {
  const all = conflictsOf(review);
  return {
    ...review,
    current: Math.max(
      all.findIndex(({ file }) => file > all[review.current]!.file),
      0,
    ),
  };
}

/** A file's chunks, with the choices so far applied. */
function resolvedChunks(review: Review, file: number): Chunk[] {
  let number = conflictsOf(review).findIndex((located) => located.file === file);
  return review.files[file]!.chunks.map((chunk) => {
    if (!isConflict(chunk)) return chunk;
    const side = sideTaken(review, number++);
    return side === undefined ? chunk : side === 'both' ? [...chunk.mine, ...chunk.generated] : chunk[side];
  });
}

export function resultOf(review: Review, file: number): string[] {
  return toLines(resolvedChunks(review, file));
}

/** The lines of the result around the current conflict, and how many the conflict itself takes up. */
export function surroundings(review: Review): { before: string[]; length: number; after: string[] } {
  const { file, chunk } = conflictsOf(review)[review.current]!;
  const chunks = resolvedChunks(review, file);
  return {
    before: toLines(chunks.slice(0, chunk)),
    length: toLines([chunks[chunk]!]).length,
    after: toLines(chunks.slice(chunk + 1)),
  };
}
