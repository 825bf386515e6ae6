import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module sits one folder below the package's root, both as source and bundled.
const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..');

/** How a child process calls this very program, whether or not it is on PATH. */
export const OWN_COMMAND = [process.execPath, join(ROOT, 'dist/gjp.js')];

export const templatePath = (name: string): string => join(ROOT, 'templates', name);
