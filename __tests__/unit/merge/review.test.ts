import { followEdit } from '../../../src/merge/follow-edit';
import { LABELS, toLines } from '../../../src/merge/markers';
import {
  conflictsOf,
  openConflicts,
  resultOf,
  startReview,
  surroundings,
  tagRepeatedByBoth,
  take,
  undoChoice,
} from '../../../src/merge/review';

const conflict = (mine: string[], generated: string[]) => ({ mine, base: [], generated, labels: LABELS });
const reviewOf = (chunks, path = 'a.spec') => startReview([{ path, lines: toLines(chunks) }]);
const [FIRST, SECOND, THIRD] = [conflict(['a'], ['A', 'AA']), conflict(['b'], ['B']), conflict(['c'], ['C'])];
const three = reviewOf([['top'], FIRST, ['middle'], SECOND, THIRD, ['end']]);

test('no choice moves the line numbers', () => {
  for (const review of [three, take(three, 'mine'), take(three, 'generated'), take(three, 'both')])
    expect(surroundings({ ...review, current: 1 })).toEqual({ before: ['middle'], line: 4, after: [] });
});

test('after the editor the conflicts keep their numbers, and earlier choices can be undone', () => {
  const lines = toLines([['top', 'A', 'AA', 'added', 'middle', 'by hand'], THIRD, ['end']]);
  const review = followEdit(take(three, 'generated'), 0, lines);
  expect([conflictsOf(review).length, openConflicts(review), review.current]).toEqual([3, [2], 2]);
  expect(resultOf(review, 0)).toEqual(lines);
  expect(resultOf(undoChoice(review), 0)).toEqual(
    toLines([['top'], FIRST, ['added', 'middle', 'by hand'], THIRD, ['end']]),
  );
});

test('undo does not take back what was written in the editor', () => {
  const lines = toLines([['top', 'A', 'better', 'middle'], SECOND, THIRD, ['end']]);
  expect(resultOf(undoChoice(followEdit(take(three, 'generated'), 0, lines)), 0)).toEqual(lines);
});

test.each([
  ['an edit between the markers', [['top'], conflict(['aa'], ['A']), ['middle'], SECOND, THIRD, ['end']], 3],
  ['a conflict that was moved', [THIRD, ['top'], FIRST, ['middle'], SECOND, ['end']], 3],
  ['an emptied file', [], 0],
])('%s is taken in whole', (_, chunks, open) => {
  const review = followEdit(three, 0, toLines(chunks));
  expect([resultOf(review, 0), openConflicts(review).length]).toEqual([toLines(chunks), open]);
});

test('both sides cannot be taken where a package would get a single-valued tag twice', () => {
  const summaries = conflict(['Summary: Mine'], ['summary: New']);
  expect(tagRepeatedByBoth(reviewOf([summaries]))).toBe('summary');
  expect(tagRepeatedByBoth(reviewOf([['%package doc'], summaries]))).toBe('summary');
  const apart = reviewOf([conflict(['Source1: a'], []), ['Name: x'], conflict([], ['Source1: b'])]);
  expect([tagRepeatedByBoth(apart), tagRepeatedByBoth(take(apart, 'both'))]).toEqual([undefined, 'Source1']);

  expect(tagRepeatedByBoth(reviewOf([['%description'], summaries]))).toBeUndefined();
  expect(tagRepeatedByBoth(reviewOf([summaries], 'notes.txt'))).toBeUndefined();
  expect(tagRepeatedByBoth(reviewOf([conflict(['Requires: a'], ['Requires: b'])]))).toBeUndefined();
});
