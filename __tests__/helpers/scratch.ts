import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export type Files = Record<string, string | Buffer>;

/** Makes the folders on the way. A file that starts with #! is made executable. */
export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    const path = resolve(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode: content.slice(0, 2).toString() === '#!' ? 0o755 : 0o644 });
  }
}

/** A new folder with these files in it. It is removed after the tests. */
export function scratchFolder(files: Files = {}) {
  const folder = mkdtempSync(join(process.env.GJP_TEST_SCRATCH, 'w-'));
  writeFiles(folder, files);
  return folder;
}
