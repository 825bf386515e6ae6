import { type Key, Text } from 'ink';
import { type ReactElement, useState } from 'react';
import { displayLine } from '../src/system/text.js';
import { Frame, type Question, useLayout } from './Frame.js';
import { positionAfterKey } from './list-window.js';
import { useTerminal } from './terminal.js';

export interface PagerProps extends Question {
  lines: readonly string[];
  /** The first line shown, from 0. */
  start?: number;
  onClose: () => void;
}

const SIDEWAYS_STEP = 20;

export function Pager({ lines, start = 0, onClose, ...question }: PagerProps): ReactElement {
  const { glyphs } = useTerminal();
  const { widgetRows, detailRows } = useLayout(question);
  const [wantedTop, setTop] = useState(start);
  const [left, setLeft] = useState(0);
  const lastTop = Math.max(lines.length - widgetRows, 0);
  const top = Math.min(wantedTop, lastTop);

  function onKey(input: string, key: Key): void {
    if (key.return || input === 'q') onClose();
    else if (key.rightArrow || input === 'l') setLeft(left + SIDEWAYS_STEP);
    else if (key.leftArrow || input === 'h') setLeft(Math.max(left - SIDEWAYS_STEP, 0));
    else
      setTop(
        input === ' '
          ? top + widgetRows
          : (positionAfterKey(top, lastTop + 1, widgetRows, input, key) ?? top),
      );
  }

  const title = `${question.title} (lines ${top + 1}-${Math.min(top + widgetRows, lines.length)} of ${lines.length})`;
  return (
    <Frame
      {...question}
      title={title}
      detailRows={detailRows}
      onKey={onKey}
      onBack={onClose}
      keys={[
        [`${glyphs.upDown} ${glyphs.leftRight}`, 'scroll'],
        ['space', 'page'],
        ['enter', 'close'],
      ]}
    >
      {lines.slice(top, top + widgetRows).map((line, index) => (
        <Text key={index} wrap="truncate-end">
          <Text dimColor>{`${String(top + index + 1).padStart(String(lines.length).length)} `}</Text>
          {displayLine(line).slice(left)}
        </Text>
      ))}
    </Frame>
  );
}
