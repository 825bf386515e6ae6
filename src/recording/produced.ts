import { isExecutable, type Tree } from '../git/tree.js';
import { packageFolder } from '../project/layout.js';
import { stateOf } from '../sources/file-state.js';
import { sourcesOf } from '../sources/source-tree.js';
import { parentOf } from '../system/paths.js';
import { byCodeUnits } from '../system/text.js';
import type { Recording } from './recording.js';

/** What a dry run added to a package's folder, or changed there, in the form that the recording keeps. */
export function recordProduced(
  started: Tree,
  ended: Tree,
  name: string,
): Pick<Recording, 'produced' | 'producedSpecial'> {
  const inPackage = (path: string): string => path.slice(packageFolder(name).length + 1);
  const sources = sourcesOf(ended, name);
  const filledFolders = new Set([...sources.keys()].map(parentOf));
  const made = [...sources]
    .filter(([path, { oid }]) => started.get(path)?.oid !== oid && !filledFolders.has(path))
    .filter(([path]) => !path.endsWith('.class'))
    .sort(([left], [right]) => byCodeUnits(left, right));
  return {
    produced: Object.fromEntries(
      made.filter(([, { kind }]) => kind === 'file').map(([path, { oid }]) => [inPackage(path), oid]),
    ),
    producedSpecial: Object.fromEntries(
      made
        .filter(([, entry]) => entry.kind !== 'file' || isExecutable(entry))
        .map(([path, entry]) => [inPackage(path), stateOf(entry)]),
    ),
  };
}
