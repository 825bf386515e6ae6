import { createHash, randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { nameFromBytes, onDisk } from './byte-names.js';
import { errorCode } from './errors.js';

/** Undefined where the path, or a folder on the way to it, does not exist. */
export function ifPresent<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

export function readIfPresent(path: string): Buffer | undefined {
  return ifPresent(() => fs.readFileSync(onDisk(path)));
}

export function readAt(path: string, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  const file = fs.openSync(onDisk(path), 'r');
  try {
    return bytes.subarray(0, fs.readSync(file, bytes, 0, length, position));
  } finally {
    fs.closeSync(file);
  }
}

export function readStart(path: string, length: number): Buffer {
  // Position -1 is the current position, which also works on a pipe.
  return readAt(path, -1, length);
}

export function lstat(path: string): fs.Stats | undefined {
  return ifPresent(() => fs.lstatSync(onDisk(path)));
}

export function isFolder(path: string): boolean {
  return ifPresent(() => fs.statSync(onDisk(path)))?.isDirectory() ?? false;
}

export function isFile(path: string): boolean {
  return ifPresent(() => fs.statSync(onDisk(path)))?.isFile() ?? false;
}

export function fileSize(path: string): number {
  return lstat(path)?.size ?? 0;
}

/** Sorted names; none where the folder does not exist. */
export function listFolder(path: string): string[] {
  const names = ifPresent(() => fs.readdirSync(onDisk(path))) ?? [];
  // Node turns bytes that are not UTF-8 into U+FFFD. Only then are the names read again, as bytes.
  return (
    names.some((name) => name.includes('\ufffd'))
      ? fs.readdirSync(onDisk(path), 'buffer').map(nameFromBytes)
      : names
  ).sort();
}

/** Paths below `root`, each folder before what it holds. Links are not followed. */
export function* walk(root: string, below = ''): Generator<{ path: string; stats: fs.Stats }> {
  for (const name of listFolder(join(root, below))) {
    const path = join(below, name);
    const stats = lstat(join(root, path));
    if (!stats) continue;
    yield { path, stats };
    if (stats.isDirectory()) yield* walk(root, path);
  }
}

export function makeFolder(path: string): string {
  fs.mkdirSync(onDisk(path), { recursive: true });
  return path;
}

export function readLink(path: string): string {
  return nameFromBytes(fs.readlinkSync(onDisk(path), 'buffer'));
}

/** Removes a file or a whole folder, read-only parts too. */
export function remove(path: string): void {
  const stats = lstat(path);
  if (!stats) return;
  if (!stats.isDirectory()) return fs.unlinkSync(onDisk(path));
  if ((stats.mode & 0o700) !== 0o700) fs.chmodSync(onDisk(path), 0o700);
  for (const name of listFolder(path)) remove(join(path, name));
  fs.rmdirSync(onDisk(path));
}

export function scratchPath(scratchFolder: string): string {
  return join(scratchFolder, randomUUID());
}

/** Replaces `to` atomically, even when `from` is on another file system. */
export function moveIntoPlace(from: string, to: string): void {
  makeFolder(dirname(to));
  try {
    fs.renameSync(onDisk(from), onDisk(to));
  } catch (error) {
    if (errorCode(error) !== 'EXDEV') throw error;
    const beside = join(dirname(to), `.${basename(to)}.part`);
    try {
      remove(beside);
      copy(from, beside);
      fs.renameSync(onDisk(beside), onDisk(to));
    } finally {
      remove(beside);
    }
    remove(from);
  }
}

/** Writes atomically: a reader sees either the old content or the new. */
export function writeWhole(path: string, content: string | Uint8Array, scratchFolder: string): void {
  const draft = scratchPath(scratchFolder);
  fs.writeFileSync(draft, content);
  moveIntoPlace(draft, path);
}

interface CopyOptions {
  followLinks?: boolean;
  skip?: (path: string) => boolean;
}

/** Copies a file or folder with its modes, times and links. Devices, pipes and sockets are skipped. */
export function copy(from: string, to: string, options: CopyOptions = {}, ancestors: number[] = []): void {
  const stats = options.followLinks ? ifPresent(() => fs.statSync(onDisk(from))) : lstat(from);
  if (!stats || options.skip?.(from)) return;
  if (stats.isSymbolicLink()) return fs.symlinkSync(onDisk(readLink(from)), onDisk(to));
  if (stats.isFile()) {
    fs.copyFileSync(onDisk(from), onDisk(to), fs.constants.COPYFILE_FICLONE);
  } else if (stats.isDirectory() && !ancestors.includes(stats.ino)) {
    makeFolder(to);
    for (const name of listFolder(from))
      copy(join(from, name), join(to, name), options, [...ancestors, stats.ino]);
  } else {
    return;
  }
  fs.chmodSync(onDisk(to), stats.mode & 0o777);
  fs.utimesSync(onDisk(to), stats.atime, stats.mtime);
}

/** Whether `path` is `folder` or lies below it. Both are absolute, or both relative. */
export function isWithin(folder: string, path: string): boolean {
  return !/^\.\.(\/|$)/.test(relative(folder, path));
}

export async function hashOfFile(path: string, algorithm: string): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of fs.createReadStream(onDisk(path))) hash.update(chunk as Buffer);
  return hash.digest('hex');
}
