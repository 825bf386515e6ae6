// eslint-disable-next-line no-control-regex -- finding control characters is the point
const ESCAPE_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b\n]*(?:\x07|\x1b\\))/g;
const CONTROL = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Removes escape sequences and control characters, except newlines and tabs. */
export function printable(text: string): string {
  return text.toWellFormed().replace(ESCAPE_SEQUENCE, '').replace(CONTROL, '');
}

export function oneLine(text: string): string {
  return printable(text.replace(/\s+/g, ' ')).trim();
}

export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? noun : plural}`;
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  const scaled = bytes / 1000 ** power;
  return `${scaled.toFixed(power > 0 && scaled < 10 ? 1 : 0)} ${units[power]}`;
}

/** Sorted, and each once. */
export const distinct = (items: readonly string[]): string[] => [...new Set(items)].sort();

/** "a, b, c and 4 more" */
export function listSome(items: readonly string[], most = 3): string {
  const rest = items.length - most;
  return items.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

export function wrap(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

export function shellQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** For use between double quotes in a shell script. */
export function inDoubleQuotes(text: string): string {
  return text.replace(/["$`\\]/g, '\\$&');
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
}

/** The same order in every locale. */
export function byCodeUnits(left: string, right: string): number {
  return left < right ? -1 : Number(left > right);
}

/** "maven-3.10" after "maven-3.9". */
export function byVersion(left: string, right: string): number {
  const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(12, '0'));
  return byCodeUnits(padded(left), padded(right));
}

/** A line of a file or a log, for one row of the screen. */
export function displayLine(line: string): string {
  return printable(line).replaceAll('\t', '    ');
}

/** A name without case or punctuation, so that "Foo-Bar" and "foobar" compare equal. */
export const bareName = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
