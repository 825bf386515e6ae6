import { readAncestry } from '../git/ancestry.js';
import { Repository } from '../git/repository.js';
import type { Project } from './layout.js';
import { parseStepRecords, PART_OF_STEP, type StepRecord } from './step-record.js';

export interface HistoryEntry {
  commit: string;
  date: string;
  summary: string;
  /** The kind of step; 'commit' for edits by hand, and for what other tools committed. */
  kind: string;
  isUndone: boolean;
  record?: StepRecord;
}

const isInEffect = ({ record, isUndone }: HistoryEntry): boolean =>
  Boolean(record && !record.undoes && !isUndone);

/** Newest first, with one entry for all the commits of a step. */
export function readHistory(project: Project): Promise<HistoryEntry[]> {
  const entries: HistoryEntry[] = [];
  for (const { oid, message, seconds } of [
    ...readAncestry(new Repository(project)).commits.values(),
  ].reverse()) {
    const record = parseStepRecords(message).at(-1);
    if (!record && message.includes(PART_OF_STEP)) continue;
    const summary = message.split('\n')[0]!;
    if (record?.undoes) {
      // After a rebase, the id in the record names no commit.
      const undone =
        entries.find(({ commit }) => commit === record.undoes) ??
        entries.findLast((entry) => isInEffect(entry) && summary.endsWith(entry.summary));
      if (undone) undone.isUndone = true;
    }
    const date = new Date(seconds * 1000).toISOString();
    entries.push({ commit: oid, date, summary, kind: record?.kind ?? 'commit', isUndone: false, record });
  }
  return Promise.resolve(entries.reverse());
}

/** The step that `undo` would take back. */
export function lastStep(history: HistoryEntry[]): HistoryEntry | undefined {
  const step = history.find(isInEffect);
  return step && !['init', 'import'].includes(step.kind) ? step : undefined;
}
