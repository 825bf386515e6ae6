import { Box, type Key, Text } from 'ink';
import { type ReactElement, useState } from 'react';
import { oneLine } from '../src/system/text.js';
import { Frame, type KeyHint, type Question, useLayout } from './Frame.js';
import { editLine } from './line-editing.js';
import { positionAfterKey, windowStart } from './list-window.js';
import { useTerminal } from './terminal.js';

export interface ListItem {
  label: string;
  note?: string;
  /** Without it, the list is only for browsing. */
  ticked?: boolean;
}

export interface ListAnswer {
  ticked: boolean[];
  cursor: number;
  /** 'enter', 'esc', or the key of one of the actions. */
  key: string;
}

export interface ChecklistProps extends Question {
  items: ListItem[];
  cursor?: number;
  actions?: KeyHint[];
  /** What Enter does. */
  enter?: string;
  onAnswer: (answer: ListAnswer) => void;
}

/** A list that scrolls and can be filtered, with or without tick boxes. */
export function Checklist({
  items,
  cursor: initial = 0,
  actions = [],
  enter = 'accept',
  onAnswer,
  ...question
}: ChecklistProps): ReactElement {
  const { glyphs } = useTerminal();
  const { widgetRows, detailRows, width } = useLayout(question, items.length + 1);
  const [ticked, setTicked] = useState(items.map((item) => item.ticked ?? false));
  const [position, setPosition] = useState(initial);
  const [filter, setFilter] = useState({ text: '', isTyping: false });
  const hasBoxes = items.some((item) => item.ticked !== undefined);
  const visible = items.flatMap(({ label, note }, index) =>
    `${label} ${note ?? ''}`.toLowerCase().includes(filter.text.toLowerCase()) ? index : [],
  );
  const cursor = visible[position] ?? -1;
  const hasStatus = items.length > widgetRows || filter.isTyping || filter.text !== '';
  const height = Math.max(widgetRows - Number(hasStatus), 1);

  function refilter(text: string, isTyping: boolean): void {
    setFilter({ text, isTyping });
    setPosition(0);
  }

  function onKey(input: string, key: Key): void {
    if (filter.isTyping)
      return refilter(editLine({ before: filter.text, after: '' }, input, key).before, !key.return);
    const target = positionAfterKey(position, visible.length, height, input, key);
    const toggle = (indexes: number[]): void =>
      setTicked(
        ticked.map((tick, index) =>
          indexes.includes(index) ? !indexes.every((other) => ticked[other]) : tick,
        ),
      );
    if (target !== undefined) setPosition(target);
    else if (key.return) onAnswer({ ticked, cursor, key: 'enter' });
    else if (input === ' ') toggle([cursor]);
    else if (input === 'a') toggle(visible);
    else if (input === '/') setFilter({ ...filter, isTyping: true });
    else if (actions.some(([action]) => action === input)) onAnswer({ ticked, cursor, key: input });
  }

  const isFiltered = filter.isTyping || filter.text !== '';
  const keys: KeyHint[] = filter.isTyping
    ? [['enter', 'keep the filter']]
    : [
        [glyphs.upDown, 'move'],
        ...(hasBoxes
          ? ([
              ['space', 'toggle'],
              ['a', 'all'],
            ] as KeyHint[])
          : []),
        ...(hasStatus ? [['/', 'filter'] as KeyHint] : []),
        ...actions,
        ['enter', enter],
      ];
  const start = windowStart(position, visible.length, height);
  const noteWidth = Math.min(
    Math.max(0, ...items.map(({ note = '' }) => note.length)),
    Math.floor(width / 2),
  );
  const labelWidth = Math.min(
    Math.max(0, ...items.map(({ label }) => oneLine(label).length)) + 2,
    width - noteWidth - (hasBoxes ? 7 : 3),
  );
  const { label: selected = '', note: selectedNote = '' } = items[cursor] ?? {};
  const isCut = oneLine(selected).length >= labelWidth || selectedNote.length > noteWidth;
  return (
    <Frame
      {...question}
      detailRows={detailRows}
      keys={keys}
      cutLine={isCut ? `${selected}  ${selectedNote}` : undefined}
      isTyping={filter.isTyping}
      onKey={onKey}
      onBack={() => (isFiltered ? refilter('', false) : onAnswer({ ticked, cursor, key: 'esc' }))}
      backLabel={isFiltered ? 'clear the filter' : 'back'}
    >
      {visible.slice(start, start + height).map((index) => {
        const { label, note } = items[index]!;
        const colour = index === cursor ? 'cyan' : undefined;
        return (
          <Box key={index}>
            <Box flexShrink={0}>
              <Text
                color={colour}
              >{`${index === cursor ? glyphs.pointer : ' '} ${hasBoxes ? `[${ticked[index] ? 'x' : ' '}] ` : ''}`}</Text>
            </Box>
            <Box width={note ? labelWidth : undefined} flexShrink={note ? 0 : 1} paddingRight={1}>
              <Text color={colour} wrap="truncate-middle">
                {oneLine(label)}
              </Text>
            </Box>
            <Text dimColor wrap="truncate-end">
              {oneLine(note ?? '')}
            </Text>
          </Box>
        );
      })}
      {hasStatus && (
        <Text
          dimColor
          wrap="truncate-end"
        >{`  ${Math.min(position + 1, visible.length)} of ${visible.length}${isFiltered ? `  filter: ${filter.text}` : ''}`}</Text>
      )}
    </Frame>
  );
}
