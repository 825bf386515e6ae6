// The shell appends a record as each command begins and as it ends (templates/journal.sh).
// Appending is all that it does, so a shell that is killed loses nothing that had ended.
import { appendFileSync, mkdirSync } from 'node:fs';
import { decodeText } from '../system/encoding.js';
import { readIfPresent } from '../system/files.js';
import type { JournalledCommand } from './command.js';
import { type DryRun, folderInProject } from './dry-run.js';

export interface JournalEntry extends JournalledCommand {
  /** The project's root at the time. */
  root: string;
  /** Run as `gjp mvn` or the like, in the packager's own shell. */
  isToolCall: boolean;
}

/** `status` is that of the command before; an opening record's text is the project's root. */
type RecordKind = 'open' | 'open-tool' | 'begin' | 'end';

const HUNG_UP = '129';
const RECORD = /gjp:(open|open-tool|begin|end)\0(\d+)\0([^\0]*)\n\0([^\0]*)\0/g;

function journalPath(dryRun: DryRun): string {
  // A clone, or a project from gjp, has an open dry run but none of its local files.
  mkdirSync(dryRun.local(''), { recursive: true, mode: 0o700 });
  return dryRun.local('journal');
}

export function appendRecord(
  dryRun: DryRun,
  kind: RecordKind,
  status: number,
  folder: string,
  text = '',
): void {
  appendFileSync(journalPath(dryRun), `gjp:${kind}\0${status}\0${folder}\n\0${text}\0`);
}

export async function readJournal(dryRun: DryRun): Promise<JournalEntry[]> {
  const journal = readIfPresent(dryRun.local('journal'))?.toString('latin1') ?? '';
  const entries: JournalEntry[] = [];
  let session = { root: '/', isToolCall: false };
  let running: JournalEntry | undefined;
  for (const [, kind, status, ...fields] of journal.matchAll(RECORD)) {
    const [place = '', text = ''] = await Promise.all(
      fields.map((field) => decodeText(Buffer.from(field, 'latin1'))),
    );
    const folder = folderInProject(session.root, place);
    if (kind!.startsWith('open')) session = { root: text, isToolCall: kind === 'open-tool' };
    else if (running)
      Object.assign(running, { status: status === HUNG_UP ? 'cut off' : Number(status), endFolder: folder });
    running =
      kind === 'begin' ? { text, folder, endFolder: folder, status: 'cut off', ...session } : undefined;
    if (running) entries.push(running);
  }
  return withResumedJobs(entries);
}

const isSuspended = ({ status }: JournalEntry): boolean =>
  typeof status === 'number' && status >= 147 && status <= 150;

/** A command stopped with Ctrl-Z ends when the `fg` that resumes it does. */
function withResumedJobs(entries: JournalEntry[]): JournalEntry[] {
  const suspended: JournalEntry[] = [];
  return entries.filter((entry) => {
    const job = /^\s*(fg\b|%)/.test(entry.text) ? suspended.pop() : undefined;
    if (job) job.status = entry.status;
    if (isSuspended(entry)) suspended.push(job ?? entry);
    return !job;
  });
}
