// Makes writes survive a power cut.
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { onDisk } from '../system/byte-names.js';
import { errorCode } from '../system/errors.js';

/** Above this many files, flushing the whole file system once is several times quicker than flushing each. */
const MOST_FLUSHED_SINGLY = 500;
/** Concurrent flushes share one commit of the file system's journal. */
const CONCURRENT_FLUSHES = 16;
/** The path is gone, unreadable or a link, or its file system has no such call. */
const NOTHING_TO_FLUSH = ['ENOENT', 'ENOTDIR', 'EACCES', 'ELOOP', 'ENXIO', 'EINVAL', 'ENOTSUP'];
const OPEN_FLAGS = fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK;

function rethrowRealFailure(error: unknown): void {
  if (!NOTHING_TO_FLUSH.includes(errorCode(error) ?? '')) throw error;
}

export function flushNow(path: string): void {
  let file: number | undefined;
  try {
    file = fs.openSync(onDisk(path), OPEN_FLAGS);
    fs.fsyncSync(file);
  } catch (error) {
    rethrowRealFailure(error);
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

async function flushInBackground(path: string): Promise<void> {
  let file: number | undefined;
  try {
    file = fs.openSync(onDisk(path), OPEN_FLAGS);
    await promisify(fs.fsync)(file);
  } catch (error) {
    rethrowRealFailure(error);
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** Node.js has no syncfs(2). False where the program is missing or fails. */
async function flushFileSystem(folder: string): Promise<boolean> {
  const { findProgram, run } = await import('../system/programs.js');
  const sync = findProgram('sync');
  return sync !== undefined && (await run([sync, '-f', folder])).status === 0;
}

/** Flushes files, and the folders between them and `root`. Many files must all be on the file system of `root`. */
export async function flush(root: string, paths: Iterable<string>): Promise<void> {
  const all = new Set<string>();
  for (const path of paths) {
    for (let at = path; !all.has(at) && at !== dirname(root); at = dirname(at)) all.add(at);
  }
  if (all.size > MOST_FLUSHED_SINGLY && (await flushFileSystem(root))) return;
  const waiting = [...all];
  await Promise.all(
    Array.from({ length: CONCURRENT_FLUSHES }, async () => {
      for (let path = waiting.pop(); path !== undefined; path = waiting.pop()) await flushInBackground(path);
    }),
  );
}
