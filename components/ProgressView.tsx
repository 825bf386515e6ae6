import { Text } from 'ink';
import type { ReactElement } from 'react';
import { describeProgress, fractionDone } from '../src/system/progress-text.js';
import { displayLine, oneLine } from '../src/system/text.js';
import type { Progress } from '../src/system/work.js';
import { Frame, useLayout } from './Frame.js';
import { useTerminal } from './terminal.js';

export interface ProgressViewProps {
  title: string;
  progress?: Progress;
  /** Since this part of the work began. */
  elapsedMs: number;
  log: readonly string[];
}

const BAR_WIDTH = 24;
const SWEEP_WIDTH = 4;
const LOG_ROWS = 12;

export function ProgressView({
  title,
  progress = { label: '' },
  elapsedMs,
  log,
}: ProgressViewProps): ReactElement {
  const { glyphs } = useTerminal();
  const { widgetRows } = useLayout({});
  const fraction = fractionDone(progress);
  // Where the end is not known, a block sweeps to show that work goes on.
  const from = fraction === undefined ? Math.floor(elapsedMs / 200) % (BAR_WIDTH - SWEEP_WIDTH + 1) : 0;
  const filled = fraction === undefined ? SWEEP_WIDTH : Math.round(fraction * BAR_WIDTH);
  const logRows = Math.min(widgetRows - 2, LOG_ROWS);
  return (
    <Frame
      title={title}
      help="It is safe to stop with Ctrl-C. A step is never left half done."
      detailRows={0}
      keys={[['ctrl-c', 'stop']]}
    >
      <Text wrap="truncate-end">{oneLine(progress.label) || ' '}</Text>
      <Text wrap="truncate-end">
        <Text color="cyan">
          {(glyphs.empty.repeat(from) + glyphs.full.repeat(filled)).padEnd(BAR_WIDTH, glyphs.empty)}
        </Text>
        {`  ${describeProgress(progress, elapsedMs)}`}
      </Text>
      {log.slice(Math.max(log.length - logRows, 0)).map((line, index) => (
        <Text key={index} dimColor wrap="truncate-end">
          {displayLine(line) || ' '}
        </Text>
      ))}
    </Frame>
  );
}
