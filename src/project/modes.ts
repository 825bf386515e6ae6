// Git keeps no empty folders and one mode bit. Builds can depend on both, so a tracked file keeps the rest.
import { type Entry, FOLDER, isExecutable, setEntry, type Tree } from '../git/tree.js';
import { parentOf } from '../system/paths.js';
import { byCodeUnits } from '../system/text.js';
import { isInSourcesOrKit, RECORDS } from './layout.js';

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

const hasOwnMode = (path: string, entry: Entry): boolean => entry.kind !== 'link' && isInSourcesOrKit(path);

export function describeModes(tree: Tree): string {
  const byMode = {
    file: new Map<number, string[]>(),
    executable: new Map<number, string[]>(),
    folder: new Map<number, string[]>(),
  };
  const parents = new Set<string>();
  tree.forEach((entry, path) => {
    parents.add(parentOf(path));
    const ofClass = byMode[classOf(entry)];
    if (hasOwnMode(path, entry) && !ofClass.get(entry.mode)?.push(path)) ofClass.set(entry.mode, [path]);
  });
  const modes: Modes = {
    usual: {},
    exceptions: [],
    emptyFolders: [...byMode.folder.values()]
      .flat()
      .filter((path) => !parents.has(path))
      .sort(),
  };
  for (const [modeClass, paths] of Object.entries(byMode)) {
    const [usual, ...others] = [...paths].sort(
      (left, right) => right[1].length - left[1].length || left[0] - right[0],
    );
    modes.usual[modeClass as ModeClass] = usual?.[0].toString(8);
    for (const [mode, held] of others)
      for (const path of held) modes.exceptions.push([path, mode.toString(8)]);
  }
  modes.exceptions.sort(([left], [right]) => byCodeUnits(left, right));
  return `${JSON.stringify(modes, null, 2)}\n`;
}

/** Completes a tree as git gave it. */
export function applyModes(
  tree: Tree,
  description: string,
  wanted: (path: string) => boolean = () => true,
): void {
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
