import { Box, Static } from 'ink';
import type { ReactElement, ReactNode } from 'react';
import { type Line, Lines } from './Lines.js';
import { type Terminal, TerminalContext } from './terminal.js';

interface AppProps {
  terminal: Terminal;
  /** The results of finished steps. They are printed once, above the current screen. */
  scrollback: Line[];
  children: ReactNode;
}

export function App({ terminal, scrollback, children }: AppProps): ReactElement {
  return (
    <TerminalContext value={terminal}>
      <Static items={scrollback}>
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
