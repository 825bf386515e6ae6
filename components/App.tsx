import { Box, Static } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { type Line, Lines } from './Lines.js';
import { type Terminal, TerminalContext } from './terminal.js';

interface AppProps {
  terminal: Terminal;
  /** Answered steps. They stay in the scrollback, above the screen. */
  said: Line[];
  children: ReactNode;
}

export function App({ terminal, said, children }: AppProps): ReactElement {
  return (
    <TerminalContext value={terminal}>
      <Static items={said}>
        {(line, index) => (
          <Box key={index} flexDirection="column" paddingLeft={1}>
            <Lines lines={[line]} />
          </Box>
        )}
      </Static>
      {children}
    </TerminalContext>
  );
}
