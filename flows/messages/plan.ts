// The install plan in words.
import { basename, relative } from 'node:path';
import { type InstalledFile, type InstallPlan, launchersIn } from '../../src/package/install-plan.js';
import { displayPath } from '../../src/package/plan/places.js';
import { groupBy } from '../../src/system/lists.js';
import { isBelow, parentOf } from '../../src/system/paths.js';
import { byCodeUnits, count, listSome } from '../../src/system/text.js';

const MOST_IN_FOLDER = 8;

export function describeVerdict({ name, verdict }: InstallPlan): string {
  return `${name} is ${verdict.kind === 'library' ? 'a library' : 'an application'}: ${verdict.reason}.`;
}

function describeFile({ source, target, reason }: InstalledFile, name: string): string {
  const file = basename(displayPath(target, name));
  if (source.kind === 'link') return `${file} -> ${displayPath(source.to, name)}`;
  return `${file}${source.kind.endsWith('folder') ? '/' : ''}  (${reason})`;
}

/** Every folder that gets a file, package by package, and then what was produced but is left out. */
export function describeTree({ name, files, leftOut, inspection }: InstallPlan): string[] {
  const installed = [
    ...groupBy(files, ({ subpackage }) => (subpackage ? `${name}-${subpackage}` : name)),
  ].flatMap(([owner, held]) => [
    `${owner} installs:`,
    ...[...groupBy(held, ({ target }) => parentOf(displayPath(target, name)))]
      .sort(([left], [right]) => byCodeUnits(left, right))
      .flatMap(([folder, inFolder]) => [
        `  ${folder}/`,
        ...inFolder.slice(0, MOST_IN_FOLDER).map((file) => `    ${describeFile(file, name)}`),
        ...(inFolder.length > MOST_IN_FOLDER ? [`    and ${inFolder.length - MOST_IN_FOLDER} more`] : []),
      ]),
    '',
  ]);
  const shown = (path: string): string =>
    isBelow('src', path) ? relative(inspection.sourceRoot, path) : path;
  const unused = [...groupBy(leftOut, ({ reason }) => reason)].flatMap(([reason, same]) => [
    `  ${reason}:`,
    ...same.map(({ path }) => `    ${shown(path)}`),
  ]);
  return [
    ...installed,
    ...(unused.length > 0
      ? ['Built, but not installed:', ...unused]
      : ['Everything that the build produced is installed.']),
  ];
}

/** "12 files, with the command demo" */
export function summariseFiles({ files, leftOut }: InstallPlan): string {
  const commands = launchersIn(files).map(({ command }) => command);
  return [
    count(files.length, 'file'),
    ...(commands.length > 0
      ? [`${commands.length === 1 ? 'command' : 'commands'} ${listSome(commands)}`]
      : []),
    ...(leftOut.length > 0 ? [`${leftOut.length} left out`] : []),
  ].join(', ');
}
