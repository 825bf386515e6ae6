// The lines of %install that copy files, as few as a person would write: whole folders, globs and loops.
import { basename, extname, relative } from 'node:path';
import { PLAIN } from '../package/plan/copies.js';
import { isSharedFolder, literal } from '../package/plan/places.js';
import { groupBy } from '../system/lists.js';
import { isBelow, parentOf } from '../system/paths.js';
import { escapeRegExp } from '../system/text.js';
import { scriptWord, targetWord } from './escape.js';

export interface Copy {
  from: string;
  to: string;
  mode: number;
}

const FEWEST_FOR_PATTERN = 3;
const WIDTH = 100;

export const inBuildRoot = (target: string): string => `%{buildroot}${targetWord(target)}`;
const octal = (mode: number): string => mode.toString(8).padStart(4, '0');
const keepsName = ({ from, to }: Copy): boolean => literal(basename(from)) === basename(to);

/** A command whose words run over several lines where they must. */
export function wrapped(start: string, words: string[], end = ''): string[] {
  const lines = [start];
  for (const word of words) {
    if (lines.at(-1)!.length + word.length < WIDTH) lines[lines.length - 1] += ` ${word}`;
    else lines.push(`  ${word}`);
  }
  return lines.map((line, at) => (at < lines.length - 1 ? `${line} \\` : line + end));
}

/** The folders all of whose files keep their paths below one target, the outermost only. */
function wholeFolders(copies: Copy[], available: string[]): Map<string, string> {
  const sizes = new Map<string, number>();
  for (const path of available)
    for (let folder = parentOf(path); folder; folder = parentOf(folder))
      sizes.set(folder, (sizes.get(folder) ?? 0) + 1);
  const pairs = copies.flatMap((copy) => {
    const ancestors: [string, string][] = [];
    for (
      let { from, to } = copy;
      copy.mode === PLAIN && from.includes('/') && keepsName({ ...copy, from, to });
    )
      ancestors.push([(from = parentOf(from)), (to = parentOf(to))]);
    return ancestors;
  });
  const whole = [...groupBy(pairs, (pair) => pair.join('\0')).values()]
    .filter(
      (same) => same.length > 1 && same.length === sizes.get(same[0]![0]) && !isSharedFolder(same[0]![1]),
    )
    .map(([pair]) => pair!);
  return new Map(whole.filter(([folder]) => !whole.some(([other]) => isBelow(other, folder))));
}

/** Names files of one folder, by a glob where they are all that it has of their kind. */
function sourceWords(paths: string[], available: string[]): string[] {
  return [...groupBy(paths, (path) => `${parentOf(path)}/*${extname(path)}`).values()].flatMap((alike) => {
    const [folder, extension] = [parentOf(alike[0]!), extname(alike[0]!)];
    const prefix = folder && `${folder}/`;
    const matched = available.filter(
      (path) => path.startsWith(prefix) && path.slice(prefix.length).split('/')[0]!.endsWith(extension),
    );
    const isAll =
      alike.length >= FEWEST_FOR_PATTERN &&
      matched.length === alike.length &&
      !alike.some((path) => basename(path).startsWith('.'));
    return isAll
      ? `${scriptWord(folder || '.')}/*${extension && scriptWord(extension)}`
      : alike.map(scriptWord);
  });
}

function intoFolder(copies: Copy[], available: string[]): string[] {
  const [{ to, mode }] = copies as [Copy];
  const words = sourceWords(
    copies.map(({ from }) => from),
    available,
  );
  return wrapped(`install -Dpm ${octal(mode)} -t ${inBuildRoot(parentOf(to))}`, words);
}

function installLine({ from, to, mode }: Copy): string {
  return `install -Dpm ${octal(mode)} ${scriptWord(from)} ${inBuildRoot(to)}`;
}

/** A module's line with its name taken out: "core", where a folder is called so and the jar is "demo-core". */
function asLoop(copy: Copy): { key: string; line: string } | undefined {
  const stem = basename(copy.to, extname(copy.to));
  const key = parentOf(copy.from)
    .split('/')
    .findLast((folder) => stem === folder || stem.endsWith(`-${folder}`));
  const line = installLine(copy);
  if (!key || !/^\w[\w.-]*$/.test(key) || /['"]/.test(line)) return undefined;
  return { key, line: line.replace(new RegExp(`(?<=[ /-])${escapeRegExp(key)}(?=[/.-])`, 'g'), '${module}') };
}

function renamingLines(copies: Copy[]): string[] {
  const alike = [...groupBy(copies, (copy) => asLoop(copy)?.line ?? installLine(copy))];
  const looped = alike.filter(([, same]) => same.length >= FEWEST_FOR_PATTERN);
  const keysOf = (same: Copy[]): string =>
    same
      .map((copy) => asLoop(copy)!.key)
      .sort()
      .join(' ');
  const loops = [...groupBy(looped, ([, same]) => keysOf(same))].flatMap(([keys, bodies]) => [
    ...wrapped('for module in', keys.split(' '), '; do'),
    ...bodies.map(([line]) => `  ${line}`),
    'done',
  ]);
  return [
    ...copies.filter((copy) => !looped.some(([, same]) => same.includes(copy))).map(installLine),
    ...loops,
  ];
}

/** Copies a folder's content. The modes are rpm's default ones, whatever umask the build had. */
export function folderLines(from: string, to: string, flag: '-RL' | '-RP'): string[] {
  return [
    `install -dm 0755 ${inBuildRoot(to)}`,
    `cp ${flag} --no-preserve=mode ${scriptWord(from)}/. ${inBuildRoot(to)}`,
  ];
}

function linesFor(copies: Copy[], available: string[]): string[] {
  const folders = wholeFolders(copies, available);
  const isInFolder = ({ from, to }: Copy): boolean =>
    [...folders].some(([source, target]) => isBelow(source, from) && isBelow(target, to));
  const single = copies.filter((copy) => !isInFolder(copy));
  const groups = [
    ...groupBy(single.filter(keepsName), ({ to, mode }) => `${mode} ${parentOf(to)}`).values(),
  ].filter((group) => group.length > 1);
  const grouped = new Set(groups.flat());
  return [
    ...renamingLines(single.filter((copy) => !grouped.has(copy))),
    ...groups.flatMap((group) => intoFolder(group, available)),
    ...[...folders].flatMap(([from, to]) => folderLines(from, to, '-RP')),
  ];
}

/** `available` is every path that the build folder is known to hold. More than a few files are named from `base`. */
export function copyLines(copies: Copy[], available: string[], base: string): string[] {
  if (copies.length <= FEWEST_FOR_PATTERN) return linesFor(copies, available);
  const fromBase = (path: string): string => relative(base, path).replace(/^-/, './-');
  const lines = linesFor(
    copies.map((copy) => ({ ...copy, from: fromBase(copy.from) })),
    available.map(fromBase),
  );
  return [`cd ${scriptWord(base)}`, ...lines, 'cd -'];
}
