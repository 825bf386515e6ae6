import { type Key, Text } from 'ink';
import { type ReactElement, useState } from 'react';
import { printable } from '../src/system/text.js';
import { Frame, type KeyHint, type Question, useLayout } from './Frame.js';
import { type Line, Lines } from './Lines.js';
import { editLine, type EditedLine } from './line-editing.js';
import { useTerminal } from './terminal.js';

export interface TextPromptProps extends Question {
  /** Text to edit. */
  initial?: string;
  /** What Enter takes while nothing is typed. */
  suggestion?: string;
  complete?: (text: string) => { text: string; candidates: string[] };
  /** Says what is wrong with an answer. */
  validate?: (text: string) => string | undefined;
  onSubmit: (text: string) => void;
  onBack?: () => void;
}

const displayCharacters = (text: string): string[] => [
  ...printable(text).replaceAll('\n', '\\n').replaceAll('\t', ' '),
];

export function TextPrompt({
  initial = '',
  suggestion = '',
  complete,
  validate,
  onSubmit,
  onBack,
  ...question
}: TextPromptProps): ReactElement {
  const { glyphs, hasColour } = useTerminal();
  const { widgetRows, detailRows, width } = useLayout(question, 4);
  const [line, setLine] = useState<EditedLine>({ before: initial, after: '' });
  const [remarks, setRemarks] = useState<Line[]>([]);
  const text = line.before + line.after;

  function onKey(input: string, key: Key): void {
    setRemarks([]);
    if (key.return) {
      const answer = text.trim() || suggestion;
      const fault = validate?.(answer);
      if (fault) setRemarks([{ text: fault, tone: 'error' }]);
      else onSubmit(answer);
    } else if (key.tab) {
      const completed = text === '' && suggestion ? { text: suggestion, candidates: [] } : complete?.(text);
      if (completed) setLine({ before: completed.text, after: '' });
      if (completed && completed.candidates.length > 1)
        setRemarks([{ text: completed.candidates.join('  '), tone: 'quiet' }]);
    } else {
      setLine(editLine(line, input, key));
    }
  }

  // The line scrolls sideways, to keep the cursor in sight.
  const before = displayCharacters(line.before)
    .slice(-(width - 6))
    .join('');
  // Without colour, nothing is inverse or dim: a bar is the cursor, and brackets mark a suggestion.
  const offered = hasColour || !suggestion ? suggestion : `[${suggestion}]`;
  const [atCursor = ' ', ...after] = displayCharacters(
    (hasColour ? '' : glyphs.bar) + (text === '' ? offered : line.after),
  );
  const keys: KeyHint[] = [
    ['enter', 'accept'],
    ...(complete || suggestion ? [['tab', 'complete'] as KeyHint] : []),
  ];
  return (
    <Frame
      {...question}
      detailRows={detailRows}
      keys={keys}
      isTyping={text !== initial}
      onKey={onKey}
      onBack={onBack}
    >
      <Text wrap="truncate-end">
        <Text color="cyan">{glyphs.pointer} </Text>
        {before}
        <Text inverse>{atCursor}</Text>
        <Text dimColor={text === ''}>{after.join('')}</Text>
      </Text>
      <Lines lines={remarks} most={Math.max(widgetRows - 1, 1)} />
    </Frame>
  );
}
