// A file as the records name it: "MODE BLOB", in git's terms.
import * as z from 'zod/mini';
import { type Entry, gitMode } from '../git/tree.js';

export const fileChangeSchema = z.object({
  path: z.string(),
  from: z.optional(z.string()),
  to: z.optional(z.string()),
});

export type FileChange = z.output<typeof fileChangeSchema>;

export const stateOf = (entry: Entry): string => `${gitMode(entry)} ${entry.oid}`;

export function entryOf(state: string): Entry {
  const [mode, oid = ''] = state.split(' ');
  if (mode === '40000') return { kind: 'folder', mode: 0o755, oid };
  return mode === '120000'
    ? { kind: 'link', mode: 0o777, oid }
    : { kind: 'file', mode: mode === '100755' ? 0o755 : 0o644, oid };
}

/** Undefined for a folder, since a patch cannot make or remove one. */
export function unlessFolder(state: string | undefined): string | undefined {
  return state && entryOf(state).kind !== 'folder' ? state : undefined;
}
