import { diffWordsWithSpace } from 'diff';
import { displayLine } from '../src/system/text.js';

export interface Span {
  text: string;
  isChanged: boolean;
}

/** One row of a pane. A line that is too long goes on in rows without a number. */
export interface Row {
  number?: number;
  spans: Span[];
}

/** With more changed words than this, highlighting them would not help, and none are highlighted. */
const MOST_CHANGED_WORDS = 400;

/** The lines of one side, with the words marked that the other side lacks. */
export function markChanges(lines: readonly string[], other: readonly string[]): Span[][] {
  const text = lines.map(displayLine).join('\n');
  const parts = diffWordsWithSpace(other.map(displayLine).join('\n'), text, {
    maxEditLength: MOST_CHANGED_WORDS,
  }) ?? [{ value: text, added: false, removed: false }];
  const marked: Span[][] = lines.length > 0 ? [[]] : [];
  for (const { value, added } of parts.filter(({ removed }) => !removed)) {
    value.split('\n').forEach((piece, index) => {
      if (index > 0) marked.push([]);
      if (piece) marked.at(-1)?.push({ text: piece, isChanged: added });
    });
  }
  return marked;
}

/** Wraps rather than cuts: the difference may be at the far end of a line. */
export function toPaneRows(lines: Span[][], firstNumber: number, width: number, hasColour: boolean): Row[] {
  return lines.flatMap((spans, index) => {
    const rows: Row[] = [{ number: firstNumber + index, spans: [] }];
    let used = 0;
    for (const { text, isChanged } of spans) {
      for (let rest = isChanged && !hasColour ? `[${text}]` : text; rest;) {
        if (used >= width) {
          rows.push({ spans: [] });
          used = 0;
        }
        const piece = rest.slice(0, width - used);
        rows.at(-1)!.spans.push({ text: piece, isChanged });
        [used, rest] = [used + piece.length, rest.slice(piece.length)];
      }
    }
    return rows;
  });
}
