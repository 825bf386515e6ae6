import { Repository, unlessNotFound } from '../snapshots/repository.js';
import { PART_OF_STEP, parseStepRecord, type StepRecord } from '../snapshots/step-record.js';
import type { Project } from './layout.js';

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
export async function readHistory(
  project: Project,
  repository = new Repository(project),
): Promise<HistoryEntry[]> {
  const entries: HistoryEntry[] = [];
  const undone = new Set<string | undefined>();

  for (let commit = await repository.head(); commit;) {
    // A shallow clone ends early.
    const read = await unlessNotFound(repository.readCommit(commit));
    if (!read) break;
    const record = parseStepRecord(read.message);
    if (!read.message.includes(PART_OF_STEP)) {
      const date = new Date(read.committer.timestamp * 1000).toISOString();
      entries.push({
        commit,
        date,
        summary: read.message.split('\n')[0]!,
        kind: record?.kind ?? 'commit',
        isUndone: undone.has(commit),
        record,
      });
    }
    undone.add(record?.undoes);
    commit = read.parent[0];
  }
  return entries;
}

/** The step that `undo` would take back. */
export function lastStep(history: HistoryEntry[]): HistoryEntry | undefined {
  const step = history.find(({ record, isUndone }) => record && !record.undoes && !isUndone);
  return step && !['init', 'import'].includes(step.kind) ? step : undefined;
}
