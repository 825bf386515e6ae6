import { packageOf } from '../project/layout.js';
import { escapeRegExp } from '../system/text.js';
import { soleCommand } from './bash-syntax.js';
import type { RecordedCommand } from './command.js';

export const isPlainCd = ({ text }: RecordedCommand): boolean => soleCommand(text)?.[0] === 'cd';

const setsState = ({ text }: RecordedCommand): boolean => {
  const words = soleCommand(text);
  return words !== undefined && [undefined, 'export', 'unset', 'set', 'shopt', 'umask'].includes(words[0]);
};

/** The packages that a command names, or else the one that it ran in. */
function packagesTouched({ text, folder, endFolder }: RecordedCommand, names: string[]): string[] {
  const named = names.filter((name) => new RegExp(`(^|\\W)src/${escapeRegExp(name)}(?![\\w.+-])`).test(text));
  const place = packageOf(endFolder) ?? packageOf(folder);
  if (place && names.includes(place)) return [place];
  return named;
}

/** Shares out one dry run's commands. Those that belong to no package, such as exports, go to each. */
export function commandsByPackage(
  commands: RecordedCommand[],
  produced: string[],
  names: string[],
): Map<string, RecordedCommand[]> {
  const working = commands.filter((command) => command.ticked && !isPlainCd(command) && !setsState(command));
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
