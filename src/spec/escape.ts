// Upstream's text must stay text in a spec: rpm runs %(...) and %{lua:...} wherever it meets them.
import { LONGEST_LINE } from '../package/plan/summary.js';
import { nameToBytes } from '../system/byte-names.js';
import { oneLine, printable, shellQuote, wrap } from '../system/text.js';

/** Looking for unclosed macros, rpm skips what follows a backslash; so that must not be the first of our two signs. */
export const escapeMacros = (text: string): string =>
  text.replaceAll('%', '%%').replaceAll('\\%', '\\%{nil}%');

/** A closing backslash would join the next line to this one. */
const endingSafely = (line: string): string => line.replace(/\\+$/, (slashes) => `${slashes}.`);

export function tagValue(text: string): string {
  return escapeMacros(endingSafely(oneLine(text)));
}

/** A path as one word of a scriptlet. */
export function scriptWord(path: string): string {
  if (path.isWellFormed() && !/\p{Cc}/u.test(path)) return escapeMacros(shellQuote(path));
  // A spec must be UTF-8, and a new line in it could open a section.
  const octal = [...nameToBytes(path)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('');
  return `"$(printf '${octal}')"`;
}

/** Even escaped, a line that opens with % can be a directive, and one that opens with # is a comment. */
export function descriptionLines(text: string): string[] {
  const paragraphs = printable(text)
    .split(/\n\s*\n/)
    .filter((paragraph) => paragraph.trim());
  const longWord = new RegExp(`\\S{${LONGEST_LINE - 4}}(?=\\S)`, 'gu');
  return paragraphs
    .flatMap((paragraph, index) => [
      ...(index > 0 ? [''] : []),
      ...wrap(paragraph.replace(longWord, '$& '), LONGEST_LINE - 3),
    ])
    .map((line) => escapeMacros(endingSafely(line.replace(/^[%#]/, '- $&'))));
}

/** A target, which holds macros and doubled percent signs already, as one word of a scriptlet. */
export function targetWord(target: string): string {
  const pieces = target.match(/%\{\w+\}|(?:%%|[^%])+/g) ?? [];
  return pieces
    .map((piece) => (/^%\{/.test(piece) ? piece : scriptWord(piece.replaceAll('%%', '%'))))
    .join('');
}

/** rpm's versions disagree on quoting in %files, and all take globs. */
export function filesPattern(target: string): string {
  return target
    .replace(/%\{\w+\}|%%|[^\w/.+@,=:~-]/gu, (odd) =>
      odd.startsWith('%{') ? odd : /^[ -~]/.test(odd) ? '?' : '*',
    )
    .replace(/\*+/g, '*');
}
