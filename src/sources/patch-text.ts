// Git's form of a unified diff, which GNU patch applies with new files, deletions, modes and links.
import { structuredPatch, type StructuredPatchHunk } from 'diff';
import type { ObjectStore } from '../git/objects.js';
import { isBinary } from '../merge/merge-files.js';
import { nameToBytes } from '../system/byte-names.js';
import { entryOf, type FileChange } from './file-state.js';

const NO_BLOB = '0000000';

function quoted(path: string): string {
  if (/^[\w/.+@=,-]+$/.test(path)) return path;
  return `"${nameToBytes(path)
    .toString('latin1')
    .replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`)}"`;
}

/** GNU patch cannot apply git's binary diffs, but takes any bytes as lines. Comparing such lines would be slow and useless. */
function wholeFileHunk(before: string, after: string): StructuredPatchHunk {
  const [oldLines, newLines] = [before, after].map((text) => text.match(/[^\n]*\n|[^\n]+/g) ?? []);
  const marked = (sign: string, lines: string[]): string[] =>
    lines.flatMap((line) =>
      line.endsWith('\n') ? sign + line.slice(0, -1) : [sign + line, '\\ No newline at end of file'],
    );
  return {
    ...{ oldStart: 1, oldLines: oldLines!.length, newStart: 1, newLines: newLines!.length },
    lines: [...marked('-', oldLines!), ...marked('+', newLines!)],
  };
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
  // As latin1, the bytes of any encoding and any line end come through unchanged.
  const [oldText, newText] = [before!.toString('latin1'), after!.toString('latin1')];
  const hunks =
    isBinary(before!) || isBinary(after!)
      ? [wholeFileHunk(oldText, newText)]
      : structuredPatch('', '', oldText, newText, '', '', { context: 3 }).hunks;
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
  const diffs: string[][] = [];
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
      diffs.push(await diffOf(store, relative, before, after));
  }
  return Buffer.concat([Buffer.from(heading), Buffer.from(`${diffs.flat().join('\n')}\n`, 'latin1')]);
}
