// Git's form of a unified diff, which GNU patch applies with new files, deletions, modes and links.
import { structuredPatch } from 'diff';
import type { ObjectStore } from '../git/objects.js';
import { isBinary } from '../merge/merge-files.js';
import { nameToBytes } from '../system/byte-names.js';
import { Problem } from '../system/errors.js';
import { entryOf, type FileChange } from './file-state.js';

const NO_BLOB = '0000000';

function quoted(path: string): string {
  if (/^[\w/.+@=,-]+$/.test(path)) return path;
  return `"${nameToBytes(path)
    .toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}

async function diffOf(store: ObjectStore, path: string, from?: string, to?: string): Promise<string[]> {
  const [[oldMode, oldBlob = NO_BLOB], [newMode, newBlob = NO_BLOB]] = [
    from?.split(' ') ?? [],
    to?.split(' ') ?? [],
  ];
  const [a, b] = [quoted(`a/${path}`), quoted(`b/${path}`)];
  const modes = !from
    ? [`new file mode ${newMode}`]
    : !to
      ? [`deleted file mode ${oldMode}`]
      : oldMode === newMode
        ? []
        : [`old mode ${oldMode}`, `new mode ${newMode}`];
  if (oldBlob === newBlob) return [`diff --git ${a} ${b}`, ...modes];

  const [before, after] = await Promise.all(
    [oldBlob, newBlob].map(async (blob) => (blob === NO_BLOB ? Buffer.alloc(0) : store.read(blob))),
  );
  if (isBinary(before!) || isBinary(after!)) {
    throw new Problem(`${path} is a binary file, which a patch cannot hold.`, [
      'Put it back and add it to the kit instead, or generate without a patch: the sources are then shipped as they are.',
    ]);
  }
  // As latin1, the bytes of any encoding and any line end come through unchanged.
  const { hunks } = structuredPatch('', '', before!.toString('latin1'), after!.toString('latin1'), '', '', {
    context: 3,
  });
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  return [
    `diff --git ${a} ${b}`,
    ...modes,
    `index ${oldBlob.slice(0, 7)}..${newBlob.slice(0, 7)}${modes.length === 0 ? ` ${newMode}` : ''}`,
    ...(hunks.length > 0 ? [`--- ${from ? a : '/dev/null'}`, `+++ ${to ? b : '/dev/null'}`] : []),
    ...hunks.flatMap((hunk) => [
      `@@ -${range(hunk.oldStart, hunk.oldLines)} +${range(hunk.newStart, hunk.newLines)} @@`,
      ...hunk.lines,
    ]),
  ];
}

export async function formatPatch(
  store: ObjectStore,
  heading: string,
  changes: FileChange[],
  base: string,
): Promise<Buffer> {
  const lines: string[] = [];
  for (const { path, from, to } of changes) {
    const relative = base ? path.slice(base.length + 1) : path;
    // Only a plain file can be changed in place.
    const isReplaced = from && to && [from, to].some((state) => entryOf(state).kind === 'link');
    for (const [before, after] of isReplaced
      ? [
          [from, undefined],
          [undefined, to],
        ]
      : [[from, to]])
      lines.push(...(await diffOf(store, relative, before, after)));
  }
  return Buffer.concat([Buffer.from(heading), Buffer.from(`${lines.join('\n')}\n`, 'latin1')]);
}
