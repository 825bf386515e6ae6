import { join, relative } from 'node:path';
import { makeFolder, scratchPath, writeWhole } from '../system/files.js';

/** A folder with a git repository, and this machine's own files about it. */
export class WorkTree {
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
}
