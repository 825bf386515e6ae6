import { Box, type Key } from 'ink';
import { type ReactElement, useMemo, useState } from 'react';
import { MY_LABEL } from '../src/merge/markers.js';
import {
  conflictsOf,
  moveBy,
  moveToNextFile,
  openConflicts,
  type Review,
  sideTaken,
  surroundings,
  take,
  undoChoice,
} from '../src/merge/review.js';
import { displayLine } from '../src/system/text.js';
import { ConflictPane, GUTTER, NumberedRow } from './ConflictPane.js';
import { Frame, type KeyHint, useLayout } from './Frame.js';
import { markChanges, toPaneRows } from './conflict-rows.js';
import { useTerminal } from './terminal.js';

export type ReviewExit = 'leave' | 'edit' | 'preview';

export interface ConflictReviewerProps {
  review: Review;
  onChange: (review: Review) => void;
  onExit: (exit: ReviewExit, review: Review) => void;
}

const SIDE_BY_SIDE_FROM = 100;
const MOST_CONTEXT = 4;
const HELP = `You changed these lines, and so did the other side. Choose a side and take it with Space; b takes both, yours first. Each choice is saved at once, and z takes it back.
o shows the lines before either change, p previews the whole file, and e opens your editor at this line. Tab goes to the next file. Page Up and Page Down scroll a long conflict.`;

export function ConflictReviewer({ review: initial, onChange, onExit }: ConflictReviewerProps): ReactElement {
  const { glyphs, hasColour } = useTerminal();
  const { widgetRows, width } = useLayout({});
  const [review, setReview] = useState(initial);
  const [side, setSide] = useState<'mine' | 'generated'>('mine');
  const [showsBase, setShowsBase] = useState(false);
  const [scroll, setScroll] = useState(0);
  const all = conflictsOf(review);
  const { file, conflict } = all[review.current]!;
  const marked = useMemo(() => {
    const { mine, generated, base } = conflict;
    return {
      mine: markChanges(mine, generated),
      generated: markChanges(generated, mine),
      base: markChanges(base, base),
    };
  }, [conflict]);

  const { before, length, after } = surroundings(review);
  const isWide = width >= SIDE_BY_SIDE_FROM - 2;
  const names = ['mine', 'generated', ...(showsBase ? (['base'] as const) : [])] as const;
  const paneWidth = isWide ? Math.floor(width / names.length) : width;
  const panes = names.map((name) => ({
    name,
    rows: toPaneRows(marked[name], before.length + 1, Math.max(paneWidth - GUTTER - 1, 8), hasColour),
  }));
  const tallest = Math.max(1, ...panes.map(({ rows }) => rows.length));
  const stacks = isWide ? 1 : panes.length;
  const height = Math.max(Math.min(tallest, Math.floor((widgetRows - 2) / stacks) - 1), 1);
  const context = Math.max(Math.min(Math.floor((widgetRows - (height + 1) * stacks) / 2), MOST_CONTEXT), 0);
  const open = openConflicts(review).length;
  const taken = sideTaken(review, review.current);

  function change(next: Review): void {
    setReview(next);
    setScroll(0);
    setSide('mine');
    if (next.choices !== review.choices) onChange(next);
  }

  function onKey(input: string, key: Key): void {
    if (key.leftArrow || input === 'h') change(moveBy(review, -1));
    else if (key.rightArrow || input === 'l') change(moveBy(review, 1));
    else if (key.upArrow || input === 'k') setSide('mine');
    else if (key.downArrow || input === 'j') setSide('generated');
    else if (key.tab) change(moveToNextFile(review));
    else if (key.pageUp || key.pageDown)
      setScroll(Math.max(Math.min(scroll + (key.pageUp ? -height : height), tallest - height), 0));
    else if (input === ' ') change(take(review, side));
    else if (input === 'b') change(take(review, 'both'));
    else if (input === 'z') change(undoChoice(review));
    else if (input === 'o') setShowsBase(!showsBase);
    else if (input === 'e' || input === 'p') onExit(input === 'e' ? 'edit' : 'preview', review);
    else if (input === 'q' || (key.return && open === 0)) onExit('leave', review);
  }

  const contextRows = (lines: string[], first: number): ReactElement[] =>
    lines.map((line, index) => (
      <NumberedRow
        key={index}
        number={first + index}
        spans={[{ text: displayLine(line), isChanged: false }]}
        isDim
      />
    ));
  const shownBefore = before.slice(Math.max(before.length - context, 0));
  const keys: KeyHint[] = [
    ...(open === 0 ? [['enter', 'done'] as KeyHint] : []),
    [glyphs.leftRight, 'conflict'],
    [glyphs.upDown, 'side'],
    ['space', 'take'],
    ['b', 'both'],
    ['z', 'undo'],
    ['e', 'editor'],
    ['o', 'before'],
    ['p', 'preview'],
    ...(review.files.length > 1 ? [['tab', 'file'] as KeyHint] : []),
    ...(tallest > height ? [['pgdn', 'scroll'] as KeyHint] : []),
  ];
  return (
    <Frame
      title={`conflict ${review.current + 1} of ${all.length} (${open === 0 ? 'all resolved' : `${open} open`}) in ${review.files[file]!.path}`}
      help={HELP}
      detailRows={0}
      keys={keys}
      onKey={onKey}
      onBack={() => onExit('leave', review)}
      backLabel="leave"
    >
      {contextRows(shownBefore, before.length - shownBefore.length + 1)}
      <Box flexDirection={isWide ? 'row' : 'column'}>
        {panes.map(({ name, rows }) => (
          <ConflictPane
            key={name}
            title={name === 'mine' ? MY_LABEL : conflict.labels[name]}
            {...{ rows, height, scroll }}
            width={paneWidth}
            isSelected={name === side}
            isTaken={name !== 'base' && (taken === name || taken === 'both')}
          />
        ))}
      </Box>
      {contextRows(after.slice(0, context), before.length + length + 1)}
    </Frame>
  );
}
