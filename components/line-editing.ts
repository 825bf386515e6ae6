import type { Key } from 'ink';
import { printable } from '../src/system/text.js';

/** A line of text, split at the cursor. */
export interface EditedLine {
  before: string;
  after: string;
}

const LAST = /[^]$/u;
const FIRST = /^[^]/u;

/** Readline's basic keys. Backspace arrives as `delete`. */
export function editLine({ before, after }: EditedLine, input: string, key: Key): EditedLine {
  const control = key.ctrl ? input : undefined;
  if (key.backspace || key.delete) return { before: before.replace(LAST, ''), after };
  if (key.leftArrow)
    return { before: before.replace(LAST, ''), after: (LAST.exec(before)?.[0] ?? '') + after };
  if (key.rightArrow)
    return { before: before + (FIRST.exec(after)?.[0] ?? ''), after: after.replace(FIRST, '') };
  if (key.home || control === 'a') return { before: '', after: before + after };
  if (key.end || control === 'e') return { before: before + after, after: '' };
  if (control === 'd') return { before, after: after.replace(FIRST, '') };
  if (control === 'u') return { before: '', after };
  if (control === 'k') return { before, after: '' };
  if (control === 'w') return { before: before.replace(/[^\s/]*[\s/]*$/, ''), after };
  return key.ctrl || key.meta || key.tab || key.return
    ? { before, after }
    : { before: before + printable(input), after };
}
