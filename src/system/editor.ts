import { Problem } from './errors.js';
import { findProgram, runAttached } from './programs.js';

const NOT_FOUND = 127;

/** Opens the packager's editor at a line, and waits for it. */
export async function editFile(path: string, line: number): Promise<void> {
  const editor =
    process.env.VISUAL || process.env.EDITOR || ['editor', 'vi', 'nano'].find(findProgram) || 'vi';
  const position = /\bcod(e|ium)\b/.test(editor) ? ['--goto', `${path}:${line}`] : [`+${line}`, path];
  // As for git, the variable is a shell command, and may carry options.
  if ((await runAttached(['sh', '-c', `${editor} "$@"`, 'sh', ...position])) === NOT_FOUND) {
    throw new Problem(`The editor "${editor}" was not found.`, ['Set EDITOR to one that is installed.']);
  }
}
