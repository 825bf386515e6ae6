import { isDeepStrictEqual } from 'node:util';
import { nextTag, readLatest } from '../project/tags.js';
import type { Transaction } from '../project/transaction.js';
import { lstat, readIfPresent } from '../system/files.js';
import { type EditableFile, publishedPath } from './editable-file.js';
import { hasMarkers, LABELS, toLines } from '../merge/markers.js';
import { formatTextFile, parseTextFile, PLAIN_STYLE, sameLines, type TextFile } from '../merge/text-file.js';
import { mergeLines } from '../merge/three-way.js';

export type Reconciled =
  | 'written'
  | 'unchanged'
  /** With the packager's edits. */
  | 'merged'
  /** The packager wrote it before we ever generated one. */
  | 'kept'
  | 'conflict'
  /** A conflict was open already, so nothing new was merged. */
  | 'waiting';

const parseIfPresent = async (bytes: Buffer | undefined): Promise<TextFile | undefined> =>
  bytes && parseTextFile(bytes);

/** The tracked copy, with any edit that was made to the copy in output/. */
async function withOutputEdits(
  transaction: Transaction,
  file: EditableFile,
  tracked?: TextFile,
  base?: TextFile,
): Promise<TextFile | undefined> {
  const { project } = transaction;
  const outputPath = project.path('output', file.output);
  // gjp left links here, which are no second copy.
  const outputBytes = lstat(outputPath)?.isFile() ? readIfPresent(outputPath) : undefined;
  const published = readIfPresent(publishedPath(project, file));
  if (!outputBytes || published?.equals(outputBytes) || (tracked && hasMarkers(tracked.lines)))
    return tracked;

  const output = await parseTextFile(outputBytes);
  transaction.writeUntracked(publishedPath(project, file), outputBytes);
  if (!tracked) return output;
  const common = (await parseIfPresent(published)) ?? base;
  return {
    lines: toLines(
      mergeLines(tracked.lines, common?.lines ?? [], output.lines, {
        ...LABELS,
        generated: 'your edit in output/',
      }),
    ),
    style: isDeepStrictEqual(output.style, PLAIN_STYLE) ? tracked.style : output.style,
  };
}

/** Puts a file without markers into output/, as bash and rpm can read it: UTF-8 with Unix line ends. */
export async function publish(
  transaction: Transaction,
  file: EditableFile,
  { lines, style }: TextFile,
): Promise<void> {
  // Bash passes bytes on as they are, so a script needs no guess at its code page.
  const encoding = file.kind === 'script' && style.encoding.isGuess ? style.encoding : PLAIN_STYLE.encoding;
  const content = await formatTextFile({ lines, style: { ...PLAIN_STYLE, encoding } });
  const copies = [transaction.project.path('output', file.output), publishedPath(transaction.project, file)];
  if (copies.every((path) => lstat(path)?.isFile() && readIfPresent(path)?.equals(content))) return;
  for (const path of copies) transaction.writeUntracked(path, content, file.mode);
}

/**
 * Merges newly generated text with the packager's edits, and tags it as the next merge's base.
 * Without new text it only brings the two copies together. Over an open conflict it waits.
 */
export async function reconcile(
  transaction: Transaction,
  file: EditableFile,
  generatedText: string | undefined,
): Promise<Reconciled> {
  const base = await parseIfPresent(await readLatest(transaction.repository, file.series, file.path));
  const before = transaction.tree.get(file.path);
  const tracked = await parseIfPresent(await transaction.read(file.path));
  const mine = await withOutputEdits(transaction, file, tracked, base);
  const isOpen = mine !== undefined && hasMarkers(mine.lines);
  const generated =
    generatedText === undefined || isOpen ? undefined : await parseTextFile(Buffer.from(generatedText));

  let lines = mine?.lines ?? generated?.lines ?? [];
  if (generated && !(base && sameLines(base.lines, generated.lines))) {
    await transaction.put(file.path, generatedText!, file.mode);
    await transaction.tag(
      nextTag(transaction.repository, file.series),
      await transaction.commit(`Generate ${file.path}`),
    );
    if (mine && base) lines = toLines(mergeLines(mine.lines, base.lines, generated.lines));
  }

  const style = mine?.style ?? PLAIN_STYLE;
  const isUnchanged = before !== undefined && tracked?.style === style && sameLines(tracked.lines, lines);
  if (isUnchanged) transaction.tree.set(file.path, before);
  else await transaction.put(file.path, await formatTextFile({ lines, style }), file.mode);
  if (hasMarkers(lines)) {
    // Through gjp's link, the markers would show in output/.
    const outputPath = transaction.project.path('output', file.output);
    if (lstat(outputPath)?.isSymbolicLink()) transaction.removeUntracked(outputPath);
    return isOpen ? 'waiting' : 'conflict';
  }

  await publish(transaction, file, { lines, style });
  const isEdited = !generated || !sameLines(lines, generated.lines);
  if (!base && mine && isEdited) return 'kept';
  return isUnchanged ? 'unchanged' : isEdited ? 'merged' : 'written';
}
