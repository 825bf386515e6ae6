import type { Line } from '../../components/Lines.js';
import type { Undone } from '../../src/operations/undo.js';
import type { HistoryEntry } from '../../src/project/history.js';
import { listSome } from '../../src/system/text.js';
import { done, warning } from './tones.js';

/** "2026-03-01 14:05", in the packager's time zone. */
export function localTime(date: string): string {
  const moment = new Date(date);
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

export const entrySummary = ({ summary, isUndone }: HistoryEntry): string =>
  `${summary}${isUndone ? ' (undone)' : ''}`;
export const describeEntry = (entry: HistoryEntry): string =>
  `${localTime(entry.date)}  ${entrySummary(entry)}`;

const AFTERMATH: Record<string, string> = {
  finish: 'The dry run is open again, with its commands and the files that it produced.',
  abort: 'The dry run is open again, with its commands and the files that it produced.',
  'dry-run': 'Files that changed during the dry run were left as they are.',
};

export function describeUndone({ summary, kind, kept }: Undone): Line[] {
  return [
    done(`Undid: ${summary}. ${AFTERMATH[kind] ?? ''}`.trim()),
    ...(kept.length > 0
      ? [warning(`These files were not restored, because you have edited them since: ${listSome(kept, 5)}.`)]
      : []),
  ];
}
