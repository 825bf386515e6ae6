// Carries a review across a visit to the editor, so that its conflicts keep their numbers and their choices.
import { diffArrays } from 'diff';
import { type Chunk, type Conflict, isConflict, toChunks, toLines } from './markers.js';
import {
  conflictsOf,
  moveToOpenConflict,
  resolvedChunks,
  resultOf,
  type Review,
  startReview,
} from './review.js';
import { sameLines } from './text-file.js';

/** An open conflict is compared as a whole, since the markers of any two are alike. */
type Piece = string | Conflict;

const piecesOf = (chunk: Chunk): Piece[] => (isConflict(chunk) ? [chunk] : chunk);
const isLine = (piece: Piece): piece is string => typeof piece === 'string';
const textOf = (piece: Piece): string => (isLine(piece) ? piece : toLines([piece]).join('\n'));
/** Settled lines and conflicts take turns in a file's chunks. */
const isConflictAt = (chunk: number): boolean => chunk % 2 === 1;

/** Hands each piece of the edited file to the chunk that it stands in for. */
function distribute(chunks: Chunk[], edited: Piece[]): Piece[][] {
  const owners = chunks.flatMap((chunk, index) => piecesOf(chunk).map(() => index));
  const shares = chunks.map((): Piece[] => []);
  let [read, written] = [0, 0];
  let replaced: number[] = [];
  for (const { count, added, removed } of diffArrays(
    chunks.flatMap(piecesOf).map(textOf),
    edited.map(textOf),
  )) {
    if (added) {
      const previous = owners[read - 1] ?? 0;
      const isAfterConflict = isConflictAt(previous) && owners[read] !== previous;
      const owner = replaced.find(isConflictAt) ?? replaced[0] ?? previous + Number(isAfterConflict);
      shares[owner]!.push(...edited.slice(written, (written += count)));
      continue;
    }
    const passed = owners.slice(read, (read += count));
    replaced = removed ? passed : [];
    if (!removed) for (const owner of passed) shares[owner]!.push(edited[written++]!);
  }
  return shares;
}

/** The review with `lines` as the result of one file. */
export function followEdit(review: Review, file: number, lines: string[]): Review {
  const before = resolvedChunks(review, file);
  const shares = distribute(before, toChunks(lines).flatMap(piecesOf));
  const numbers = conflictsOf(review).flatMap((located, number) => (located.file === file ? number : []));
  const edited = new Map(review.edited);
  let { choices } = review;

  const chunks = review.files[file]!.chunks.map((chunk, index): Chunk => {
    const share = shares[index]!;
    if (!isConflict(chunk)) return share.filter(isLine);
    if (sameLines(share.map(textOf), piecesOf(before[index]!).map(textOf))) return chunk;
    const number = numbers[(index - 1) / 2]!;
    const stillOpen = share.find((piece): piece is Conflict => !isLine(piece));
    choices = choices.filter(({ conflict }) => conflict !== number);
    if (stillOpen) edited.delete(number);
    else edited.set(number, share.filter(isLine));
    return stillOpen ?? chunk;
  });
  const followed = {
    ...review,
    files: review.files.with(file, { ...review.files[file]!, chunks }),
    choices,
    edited,
  };
  if (sameLines(resultOf(followed, file), toLines(toChunks(lines)))) return moveToOpenConflict(followed);
  // Conflicts were moved, split or added, so the old numbers mean nothing.
  return startReview(
    review.files.map(({ path }, index) => ({
      path,
      lines: index === file ? lines : resultOf(review, index),
    })),
  );
}
