import type { Line } from '../components/Lines.js';
import type { Pruned } from '../src/kit/prune.js';
import type { KitEntry, KitReport } from '../src/kit/report.js';
import type { SourceJars } from '../src/kit/source-jars.js';
import { count, formatBytes, listSome } from '../src/system/text.js';
import { done, warning } from './summaries.js';
import { failureLines, failuresOf } from './verification-lines.js';

export function entryColumns({ label, size, license, hasSources, isCopyleft, dryRun }: KitEntry): string[] {
  const sources = hasSources ? 'sources' : isCopyleft ? 'COPYLEFT, NO SOURCES' : 'no sources';
  return [
    label,
    formatBytes(size),
    sources,
    dryRun === undefined ? 'added' : `dry run ${dryRun}`,
    license ?? 'unknown licence',
  ];
}

export function asTable(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]!.length));
  const widths = rows[0]?.map((_, column) => width(column)) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join('  ')
      .trimEnd(),
  );
}

export function describeTotals({ licenses }: KitReport): string[] {
  return asTable(
    licenses.map(({ license, artifacts, size }) => [
      count(artifacts, 'artifact'),
      formatBytes(size),
      license ?? 'unknown licence',
    ]),
  );
}

export function describeSourceJars({ fetched, present, withoutSources, failed }: SourceJars): Line[] {
  return [
    done(
      `Fetched the sources of ${count(fetched.length, 'jar')}${present.length > 0 ? `; ${present.length} had them already` : ''}.`,
    ),
    ...(withoutSources.length > 0
      ? [
          'No repository has sources for these (try `gjp get-source POM`):',
          ...withoutSources.map((label) => `  ${label}`),
        ]
      : []),
    ...(failed.length > 0
      ? [
          warning(
            `Could not fetch ${listSome(failed.map(({ artifact }) => artifact))}. ${failed[0]!.reason} Run it again to fetch just those.`,
          ),
        ]
      : []),
  ];
}

export function describePruned({ dropped, bytes, verification }: Pruned): Line[] {
  if (!verification) return [done('The builds use everything in the kit.')];
  const what = `${count(dropped.length, 'artifact')} (${formatBytes(bytes)})`;
  if (verification.ok)
    return [
      done(
        `Dropped ${what}, and it all still builds offline: ${listSome(dropped, 5)}. \`gjp undo\` brings them back.`,
      ),
    ];
  return [
    warning(`Without ${what} that seemed unused, the build fails, so the kit stays as it was.`),
    ...failuresOf(verification).flatMap(failureLines).slice(1),
  ];
}
