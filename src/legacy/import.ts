import { kitSpecFile, scriptFile, specFile } from '../editable/editable-file.js';
import type { Project } from '../project/layout.js';
import { putSkeleton } from '../project/skeleton.js';
import { findTag, latestNumber, listTags, nextTag, SERIES } from '../project/tags.js';
import { Transaction } from '../project/transaction.js';
import { type Recording, recordingPath } from '../recording/recording.js';
import { digestSources } from '../sources/source-tree.js';
import type { Work } from '../system/work.js';
import { readGjp16, readGjp30 } from './gjp.js';
import { foreignKind, IMPORT_BRANCH, IMPORT_NOTICES } from './recognise.js';
import { readTetra } from './tetra.js';

const READERS = { 'gjp 0.30': readGjp30, 'gjp 0.16': readGjp16, tetra: readTetra };

/** Converts a project of the Ruby tools, by adding commits only. Returns what to tell the packager. */
export async function importProject(project: Project, work: Work): Promise<string[]> {
  const tool = foreignKind(project);
  if (!tool) return [];
  const transaction = await Transaction.open('import', project, work);
  if (IMPORT_NOTICES[tool]) transaction.branch = IMPORT_BRANCH;
  // gjp's tags are named in no commit, so a clone without tags would not know them.
  for (const name of listTags(transaction.repository)) {
    const target = findTag(transaction.repository, name);
    if (target) transaction.recordTag({ name, ...target });
  }
  const { recordings, files } = await READERS[tool](transaction);
  const settings = await putSkeleton(transaction, { distribution: 'opensuse' });

  for (const [name, { commands, produced, isProven }] of recordings) {
    const dryRun = latestNumber(transaction.repository, SERIES.finished);
    const sources = isProven ? digestSources(transaction.tree, name) : '';
    await transaction.putJson(recordingPath(name), {
      dryRun,
      finishedAt: new Date().toISOString(),
      sources,
      commands,
      produced,
    } satisfies Recording);
  }

  // A file that was never edited is simply generated anew. An edited one gets its old text as the merge's base.
  const edited = files.filter(({ content, generated }) => !generated?.equals(content));
  const editedPaths: string[] = [];
  for (const { name, kind, content, generated = Buffer.alloc(0) } of edited) {
    const file =
      name === undefined ? kitSpecFile(settings) : kind === 'script' ? scriptFile(name) : specFile(name);
    await transaction.put(file.path, generated, file.mode);
    await transaction.tag(
      nextTag(transaction.repository, file.series),
      await transaction.commit(`Keep ${file.path} as ${tool} generated it`),
    );
    await transaction.put(file.path, content);
    editedPaths.push(file.path);
  }
  await transaction.apply(`Take over the project from ${tool}`);
  return [
    `Imported this ${tool} project${transaction.branch ? `, on the branch ${transaction.branch}` : ''}.`,
    ...(editedPaths.length > 0
      ? [`Your edits are in ${editedPaths.join(', ')}, and are merged when you generate.`]
      : []),
  ];
}
