import { Repository } from '../git/repository.js';
import type { Project } from './layout.js';
import { parseStepRecord, PART_OF_STEP, type StepRecord } from './step-record.js';

export interface HistoryEntry {
  commit: string;
  date: string;
  summary: string;
  /** The kind of step; 'commit' for edits by hand, and for what other tools committed. */
  kind: string;
  isUndone: boolean;
  record?: StepRecord;
}

/** Newest first. The commits that a step makes on its way are part of that step. */
export async function readHistory(project: Project): Promise<HistoryEntry[]> {
  const entries: HistoryEntry[] = [];
  const undone = new Set<string | undefined>();
  for await (const { oid, message, committer } of new Repository(project).log()) {
    const record = parseStepRecord(message);
    if (!message.includes(PART_OF_STEP)) {
      entries.push({
        commit: oid,
        date: new Date(committer.timestamp * 1000).toISOString(),
        summary: message.split('\n')[0]!,
        kind: record?.kind ?? 'commit',
        isUndone: undone.has(oid),
        record,
      });
    }
    undone.add(record?.undoes);
  }
  return entries;
}

/** The step that `undo` would take back. */
export function lastStep(history: HistoryEntry[]): HistoryEntry | undefined {
  const step = history.find(({ record, isUndone }) => record && !record.undoes && !isUndone);
  return step && !['init', 'import'].includes(step.kind) ? step : undefined;
}
