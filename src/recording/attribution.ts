import { packageOf } from '../project/layout.js';
import { escapeRegExp } from '../system/text.js';
import { soleCommand } from './bash-syntax.js';
import type { RecordedCommand } from './command.js';

export const isPlainCd = ({ text }: RecordedCommand): boolean => soleCommand(text)?.[0] === 'cd';

const setsState = ({ text }: RecordedCommand): boolean => {
  const words = soleCommand(text);
  return words !== undefined && [undefined, 'export', 'unset', 'set', 'shopt', 'umask'].includes(words[0]);
};

/** It belongs in build.sh, and does more than change the folder or set a variable. */
export const doesWork = (command: RecordedCommand): boolean =>
  command.ticked && !isPlainCd(command) && !setsState(command);

export function packagesNamedIn(text: string, names: string[]): string[] {
  return names.filter((name) => new RegExp(`(^|\\W)src/${escapeRegExp(name)}(?![\\w.+-])`).test(text));
}

/** The package that a command ran in, or else those that it names. */
function packagesTouched({ text, folder, endFolder }: RecordedCommand, names: string[]): string[] {
  const place = packageOf(endFolder) ?? packageOf(folder);
  return place && names.includes(place) ? [place] : packagesNamedIn(text, names);
}

/** Divides one dry run's commands among its packages. Those that belong to no package, such as exports, go to each. */
export function commandsByPackage(
  commands: RecordedCommand[],
  produced: string[],
  names: string[],
): Map<string, RecordedCommand[]> {
  const working = commands.filter(doesWork);
  const producing = names.filter((name) => produced.some((path) => packageOf(path) === name));
  const visited = names.filter((name) =>
    working.some((command) => packagesTouched(command, names).includes(name)),
  );
  const built =
    [producing, visited, working.length > 0 && names.length === 1 ? names : []].find(
      (list) => list.length > 0,
    ) ?? [];
  return new Map(
    built.map((name) => [
      name,
      commands.filter((command) => {
        const touched = setsState(command) ? [] : packagesTouched(command, built);
        return touched.length === 0 || touched.includes(name);
      }),
    ]),
  );
}
