// Which command of a dry run wrote which jar, so that the packager is warned before leaving that command out.
import { basename } from 'node:path';
import type { Project } from '../project/layout.js';
import { lstat } from '../system/files.js';
import { distinct } from '../system/text.js';
import { doesWork } from './attribution.js';
import type { RecordedCommand } from './command.js';

/** A file's time comes from a coarser clock than the shell's, and can lag by this much. */
const CLOCK_LAG_MS = 10;

function makerOf(jar: string, writtenAtMs: number, commands: RecordedCommand[]): RecordedCommand | undefined {
  const working = commands.filter(doesWork);
  const namesJar = ({ text }: RecordedCommand): boolean => text.includes(jar);
  // Commands from the history of the packager's own shell have no times.
  if (working.some(({ begunAtMs }) => begunAtMs === undefined))
    return working.findLast(namesJar) ?? working.at(-1);
  const running = commands.filter(
    ({ begunAtMs = Infinity }, index) =>
      begunAtMs <= writtenAtMs + CLOCK_LAG_MS && writtenAtMs <= (commands[index + 1]?.begunAtMs ?? Infinity),
  );
  const likeliest = running.filter(doesWork);
  return likeliest.find(namesJar) ?? likeliest[0] ?? running[0];
}

/** `produced` are paths from the project's root, which must still be as the dry run left them. */
export function withMadeJars(
  project: Project,
  commands: RecordedCommand[],
  produced: string[],
): RecordedCommand[] {
  const known = commands.flatMap(({ made = [] }) => made);
  const jars = produced
    .filter((path) => /\.[jwe]ar$/.test(path) && !known.includes(basename(path)))
    // Unlike the time of modification, a build cannot set this one.
    .map((path) => ({
      name: basename(path),
      maker: makerOf(basename(path), lstat(project.path(path))?.ctimeMs ?? 0, commands),
    }));
  return commands.map((command) => {
    const made = jars.flatMap(({ name, maker }) => (maker === command ? name : []));
    return made.length > 0 ? { ...command, made: distinct([...(command.made ?? []), ...made]) } : command;
  });
}

/** The unticked commands that wrote a jar, unless the same command is ticked elsewhere. */
export function untickedMakers(commands: RecordedCommand[]): RecordedCommand[] {
  const isTicked = ({ text, folder }: RecordedCommand): boolean =>
    commands.some((other) => other.ticked && other.text === text && other.folder === folder);
  return commands.filter((command) => command.made && !isTicked(command));
}
