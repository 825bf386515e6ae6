import { homedir } from 'node:os';
import type { Project } from '../project/layout.js';
import { isBelow } from '../snapshots/tree.js';
import { isWithin, listFolder } from '../system/files.js';
import { inDoubleQuotes, shellQuote } from '../system/text.js';
import { renderTemplate } from '../templates.js';
import type { BuildTool, Setting } from '../tools/build-tool.js';
import { isOptionList, toolVariables } from '../tools/environment.js';
import { findInKit, TOOLS } from '../tools/tools.js';
import { isPlainCd } from './attribution.js';
import { stoppingOnError } from './bash-syntax.js';
import type { RecordedCommand } from './command.js';

// No path holds a zero byte, so one can stand for the kit's until the word is quoted.
const KIT = '\0';
const OFFLINE: Setting = { kit: KIT, mode: 'offline' };

const withKit = (word: string): string => inDoubleQuotes(word).replaceAll(KIT, '$GJP_KIT');
const quoteWord = (word: string): string => (word.includes(KIT) ? `"${withKit(word)}"` : shellQuote(word));

function pathFromAnywhere(folder: string): string {
  if (!folder.startsWith('/'))
    return `"$PROJECT_PREFIX${folder === '.' ? '' : `/${inDoubleQuotes(folder)}`}"`;
  return isWithin(homedir(), folder)
    ? `"$HOME${inDoubleQuotes(folder.slice(homedir().length))}"`
    : shellQuote(folder);
}

function changeFolder(from: string, to: string): string {
  const below =
    from === '.' && !to.startsWith('/') ? to : isBelow(from, to) ? to.slice(from.length + 1) : undefined;
  return `cd ${below === undefined ? pathFromAnywhere(to) : shellQuote(below.replace(/^-/, './-'))}`;
}

/** Each ticked command runs in the folder that it ran in, whichever `cd`s led there. */
export function replayLines(commands: RecordedCommand[]): string[] {
  const lines: string[] = [];
  let folder = '.';
  let previousFolder: string | undefined;
  for (const command of commands) {
    if (command.ticked && !isPlainCd(command)) {
      if (command.folder !== folder) lines.push(changeFolder(folder, command.folder));
      if (previousFolder && /\bcd\s+-(?![\w-])|OLDPWD/.test(command.text))
        lines.push(`OLDPWD=${pathFromAnywhere(previousFolder)}`);
      lines.push(stoppingOnError(command.text));
      folder = command.endFolder;
    }
    if (command.folder !== command.endFolder) previousFolder = command.folder;
  }
  return lines;
}

function launcherOf(project: Project, tool: BuildTool): { program: string; lines: string[] }[] {
  const inKit = findInKit(project, tool);
  if (!tool.launcher || inKit === undefined) return [];
  const home = `${KIT}/${inKit}`;
  const { before = [], after = [], environment = {} } = tool.launcher.invoke(home, OFFLINE);
  const command = [quoteWord(`${home}/${tool.inKit!.marker}`), ...before.map(quoteWord), '"$@"'].join(' ');
  const exports = Object.entries(environment).map(([name, value]) => `export ${name}=${quoteWord(value)}`);
  const lines =
    after.length > 0 ? [`exec ${command} \\`, `  ${after.map(quoteWord).join(' ')}`] : [`exec ${command}`];
  return [{ program: tool.launcher.program, lines: [...exports, ...lines] }];
}

/** Any script may call a tool, so each one that the kit holds, or holds downloads of, is set up. */
export function renderBuildScript(
  project: Project,
  name: string,
  commands: RecordedCommand[],
): Promise<string> {
  const hasDownloads = (store: string): boolean =>
    listFolder(project.path('kit', store)).some((file) => file !== 'settings.xml');
  const used = TOOLS.filter(
    (tool) => findInKit(project, tool) !== undefined || tool.stores?.some(hasDownloads),
  );
  return renderTemplate('build.sh', {
    name,
    launchers: used.flatMap((tool) => launcherOf(project, tool)),
    variables: toolVariables(used, OFFLINE).map(([variable, value]) => ({
      name: variable,
      value: `"${isOptionList(variable) ? `\${${variable}-} ` : ''}${withKit(value)}"`,
    })),
    lines: replayLines(commands),
  });
}
