import { Text } from 'ink';
import type { ReactElement } from 'react';
import { printable, wrap } from '../src/system/text.js';
import { type Glyphs, useTerminal } from './terminal.js';

export type Tone = 'done' | 'warning' | 'error' | 'quiet';
export type Line = string | { text: string; tone?: Tone };

const COLOURS = { done: 'green', warning: 'yellow', error: 'red', quiet: undefined };

/** The rows that lines take up. A tone has a glyph as well as a colour. */
export function toRows(lines: readonly Line[], width: number, glyphs: Glyphs): Exclude<Line, string>[] {
  return lines.flatMap((line) => {
    const { text, tone } = typeof line === 'string' ? { text: line, tone: undefined } : line;
    const mark = tone && tone !== 'quiet' ? `${glyphs[tone]} ` : '';
    return printable(text)
      .split('\n')
      .flatMap((paragraph) => {
        const room = width - mark.length;
        const indent = /^ */.exec(paragraph)![0];
        const longWord = new RegExp(`\\S{${Math.max(room - indent.length, 1)}}(?=\\S)`, 'gu');
        return paragraph.length <= room
          ? paragraph
          : wrap(paragraph.replace(longWord, '$& '), room - indent.length).map((row) => indent + row);
      })
      .map((row, index) => ({ text: (index === 0 ? mark : ' '.repeat(mark.length)) + row, tone }));
  });
}

export function Lines({ lines, most = Infinity }: { lines: readonly Line[]; most?: number }): ReactElement {
  const { columns, glyphs } = useTerminal();
  const rows = toRows(lines, columns - 2, glyphs);
  const shown =
    rows.length > most
      ? [
          ...rows.slice(0, most - 1),
          { text: `${glyphs.more} ${rows.length - most + 1} more lines`, tone: 'quiet' as const },
        ]
      : rows;
  return (
    <>
      {shown.map(({ text, tone }, index) => (
        <Text key={index} color={tone && COLOURS[tone]} dimColor={tone === 'quiet'} wrap="truncate-end">
          {text || ' '}
        </Text>
      ))}
    </>
  );
}
