import { formatPackager, type Packager, signerOf } from '../project/settings.js';
import type { ChangelogEntry } from '../project/state.js';
import { oneLine } from '../system/text.js';
import { tagValue } from './escape.js';

export function newEntry(version: string, text: string, date: string, packager?: Packager): ChangelogEntry {
  return {
    version,
    text,
    date,
    author: oneLine(formatPackager(signerOf(packager))),
  };
}

function dateParts(date: string): Record<'weekday' | 'day' | 'month' | 'year' | 'time', string> {
  const [weekday = '', day = '', month = '', year = '', time = ''] = new Date(date)
    .toUTCString()
    .split(/,? /);
  return { weekday, day, month, year, time };
}

/** The lines of %changelog. Entries are given newest first. */
export function specChangelog(entries: readonly ChangelogEntry[]): string[] {
  return entries.flatMap(({ version, text, date, author }, index) => {
    const { weekday, day, month, year } = dateParts(date);
    return [
      ...(index > 0 ? [''] : []),
      `* ${weekday} ${month} ${day} ${year} ${tagValue(author)} - ${version}-1`,
      `- ${tagValue(text)}`,
    ];
  });
}

/** openSUSE's NAME.changes. OBS turns it into %changelog, and escapes it then. */
export function changesFile(entries: readonly ChangelogEntry[]): string {
  return entries
    .map(({ text, date, author }) => {
      const { weekday, day, month, year, time } = dateParts(date);
      return `${'-'.repeat(67)}\n${weekday} ${month} ${day.replace(/^0/, ' ')} ${time} UTC ${year} - ${author}\n\n- ${oneLine(text)}\n\n`;
    })
    .join('');
}
