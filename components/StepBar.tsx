import { Text } from 'ink';
import type { ReactElement } from 'react';
import { useTerminal } from './terminal.js';

const COLOURS = { done: 'green', current: 'cyan', todo: undefined };

export function StepBar(): ReactElement {
  const { heading, glyphs } = useTerminal();
  return (
    <>
      <Text wrap="truncate-end">
        <Text bold>gjp-wizard</Text>
        {`  ${heading.context.join(` ${glyphs.dot} `)}`}
      </Text>
      <Text wrap="truncate-end">
        {heading.steps.map(({ title, state }) => (
          <Text key={title} color={COLOURS[state]} bold={state === 'current'} dimColor={state === 'todo'}>
            {`${glyphs[state]} ${title}  `}
          </Text>
        ))}
      </Text>
    </>
  );
}
