import { chmodSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { makeFolder, moveIntoPlace, scratchPath, writeWhole } from '../system/files.js';
import { flush, flushNow } from './flush.js';

/** A folder with a git repository, and this machine's own files about it. */
export class WorkTree {
  /** The objects that the next commit may rely on, and that a power cut could still lose. */
  readonly unflushed = new Set<string>();

  constructor(readonly root: string) {}

  path(...parts: string[]): string {
    return join(this.root, ...parts);
  }

  relative(path: string): string {
    return relative(this.root, path) || '.';
  }

  /** Files that belong to this machine: git neither tracks nor clones them. */
  local(...parts: string[]): string {
    return this.path('.git', 'gjp', ...parts);
  }

  /** Emptied whenever a process takes the lock. */
  get scratchFolder(): string {
    return makeFolder(this.local('scratch'));
  }

  newScratchPath(): string {
    return scratchPath(this.scratchFolder);
  }

  write(path: string, content: string | Uint8Array): void {
    writeWhole(path, content, this.scratchFolder);
  }

  /** After a power cut, the file holds either all of the old content or all of the new. */
  writeDurably(path: string, content: string | Uint8Array, mode?: number): void {
    const staged = this.newScratchPath();
    writeFileSync(staged, content);
    if (mode !== undefined) chmodSync(staged, mode);
    flushNow(staged);
    moveIntoPlace(staged, path);
    flushNow(dirname(path));
  }

  async flushObjects(otherFiles: string[] = []): Promise<void> {
    await flush(this.root, [...this.unflushed, ...otherFiles]);
    this.unflushed.clear();
  }
}
