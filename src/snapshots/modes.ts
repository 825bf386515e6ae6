// Git keeps no empty folders and one mode bit. Builds can depend on both, so a tracked file keeps the rest.
import { RECORDS } from '../project/layout.js';
import { byCodeUnits } from '../system/text.js';
import { type Entry, FOLDER, isExecutable, parentOf, setEntry, type Tree } from './tree.js';

export const MODES_FILE = `${RECORDS}/modes.json`;

type ModeClass = 'file' | 'executable' | 'folder';

interface Modes {
  /** The commonest mode of each class, so that an unusual umask does not list every file. */
  usual: Partial<Record<ModeClass, string>>;
  exceptions: [path: string, mode: string][];
  emptyFolders: string[];
}

function classOf(entry: Entry): ModeClass {
  if (entry.kind === 'folder') return 'folder';
  return isExecutable(entry) ? 'executable' : 'file';
}

const hasOwnMode = (path: string, entry: Entry): boolean =>
  entry.kind !== 'link' && /^(src|kit)(\/|$)/.test(path);

export function describeModes(tree: Tree): string {
  const entries = [...tree].filter(([path, entry]) => hasOwnMode(path, entry));
  const usual: Modes['usual'] = {};
  for (const modeClass of ['file', 'executable', 'folder'] as const) {
    const tally = new Map<number, number>();
    for (const [, entry] of entries) {
      if (classOf(entry) === modeClass) tally.set(entry.mode, (tally.get(entry.mode) ?? 0) + 1);
    }
    usual[modeClass] = [...tally]
      .sort((left, right) => right[1] - left[1] || left[0] - right[0])[0]?.[0]
      .toString(8);
  }
  const parents = new Set([...tree.keys()].map(parentOf));
  const modes: Modes = {
    usual,
    exceptions: entries
      .filter(([, entry]) => entry.mode.toString(8) !== usual[classOf(entry)])
      .map(([path, entry]): [string, string] => [path, entry.mode.toString(8)])
      .sort(([left], [right]) => byCodeUnits(left, right)),
    emptyFolders: entries
      .filter(([path, { kind }]) => kind === 'folder' && !parents.has(path))
      .map(([path]) => path)
      .sort(byCodeUnits),
  };
  return `${JSON.stringify(modes, null, 2)}\n`;
}

/** Completes a tree as git gave it. */
export function applyModes(tree: Tree, description: string, wanted: (path: string) => boolean): void {
  const modes = JSON.parse(description) as Modes;
  for (const path of modes.emptyFolders) {
    if (wanted(path) && !tree.has(path) && !path.split('/').includes('..')) setEntry(tree, path, FOLDER);
  }
  const exceptions = new Map(modes.exceptions);
  for (const [path, entry] of tree) {
    const mode = hasOwnMode(path, entry) ? (exceptions.get(path) ?? modes.usual[classOf(entry)]) : undefined;
    if (mode) tree.set(path, { ...entry, mode: parseInt(mode, 8) });
  }
}
