import { kitSpecFile, scriptFile, specFile } from '../merge/editable-file.js';
import { putSkeleton } from '../project/init.js';
import type { Project } from '../project/layout.js';
import { digestSources, type Recording, recordingPath } from '../recorder/recording.js';
import { Step } from '../snapshots/step.js';
import { latestNumber, nextTag, SERIES } from '../snapshots/tags.js';
import type { Work } from '../work.js';
import { readGjp16, readGjp30 } from './gjp.js';
import { foreignKind, IMPORT_BRANCH, IMPORT_NOTICES } from './recognise.js';
import { readTetra } from './tetra.js';

const READERS = { 'gjp 0.30': readGjp30, 'gjp 0.16': readGjp16, tetra: readTetra };

/** Makes a project of the Ruby tools one of ours, by adding commits only. Returns what to tell the packager. */
export async function importProject(project: Project, work: Work): Promise<string[]> {
  const kind = foreignKind(project);
  if (!kind) return [];
  const step = await Step.open('import', project, work);
  if (IMPORT_NOTICES[kind]) step.branch = IMPORT_BRANCH;
  const { recordings, files } = await READERS[kind](step);
  const settings = await putSkeleton(step, { distribution: 'opensuse' });

  for (const [name, { commands, produced, isProven }] of recordings) {
    const dryRun = latestNumber(step.repository, SERIES.finished);
    const sources = isProven ? digestSources(step.tree, name) : '';
    await step.putJson(recordingPath(name), {
      dryRun,
      finishedAt: new Date().toISOString(),
      sources,
      commands,
      produced,
    } satisfies Recording);
  }

  // A file that was never edited is simply generated anew. An edited one gets its old text as the merge's base.
  const edited = files.filter(({ content, generated }) => !generated?.equals(content));
  const carried: string[] = [];
  for (const { name, part, content, generated = Buffer.alloc(0) } of edited) {
    const file =
      name === undefined ? kitSpecFile(settings) : part === 'script' ? scriptFile(name) : specFile(name);
    await step.put(file.path, generated, file.mode);
    await step.tag(
      nextTag(step.repository, file.series),
      await step.commit(`Keep ${file.path} as ${kind} generated it`),
    );
    await step.put(file.path, content);
    carried.push(file.path);
  }
  await step.end(`Take over the project from ${kind}`);
  return [
    `Took over this ${kind} project${step.branch ? `, on the branch ${step.branch}` : ''}.`,
    ...(carried.length > 0
      ? [`Your edits are in ${carried.join(', ')}, and are merged when you generate.`]
      : []),
  ];
}
