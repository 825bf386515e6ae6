import { Problem } from '../errors.js';
import { type Amendment, putAmendment } from '../project/choices.js';
import { packageFolder, type Project } from '../project/layout.js';
import { checkPackageName } from '../project/names.js';
import { putState, readState } from '../project/state.js';
import { requireNoDryRun } from '../recorder/dry-run.js';
import { Step } from '../snapshots/step.js';
import type { Tree } from '../snapshots/tree.js';
import { isFolder, lstat } from '../system/files.js';
import { listSome } from '../system/text.js';
import type { Work } from '../work.js';
import { KIT_PARTS, PACKAGE_PARTS, type Part } from './freshness.js';
import { type GeneratedFile, Generation } from './generation.js';
import { KitFiles } from './kit-files.js';
import { generateScript, generateSpec } from './package-files.js';
import { generateArchive } from './source-files.js';

export const ALL_PARTS: readonly Part[] = [...PACKAGE_PARTS, ...KIT_PARTS];

export interface GenerateRequest {
  parts: readonly Part[];
  packages: string[];
  /** One archive of the whole kit, in place of an increment. */
  full?: boolean;
  amendment?: Amendment;
  /** A change to the project that makes one step with generating. */
  change?: { summary: string; edit(tree: Tree): void };
}

export interface Generated {
  files: GeneratedFile[];
  conflicts: string[];
  notes: string[];
}

function checkOutputFolder(project: Project): void {
  const output = project.path('output');
  if (lstat(output) && !isFolder(output)) {
    throw new Problem(`${output} is neither a folder nor a link to one.`, [
      'Mend or remove it: gjp-wizard makes it anew.',
    ]);
  }
}

export async function generate(
  project: Project,
  { parts, packages, full = false, amendment = {}, change }: GenerateRequest,
  work: Work,
): Promise<Generated> {
  await requireNoDryRun(project);
  checkOutputFolder(project);
  for (const name of packages)
    checkPackageName(name, `Rename ${packageFolder(name)}, then record its build again.`);

  const step = await Step.begin('generate', project, work);
  change?.edit(step.tree);
  const state = await readState(project);
  const generation = new Generation(step, await putAmendment(step, amendment), state);
  const kit = new KitFiles(generation);
  // Text first: a missing answer should not wait for the archives to be compressed.
  for (const name of packages) {
    if (parts.includes('script')) await generateScript(generation, name);
    if (parts.includes('spec')) await generateSpec(generation, name, await kit.version());
  }
  for (const name of packages) if (parts.includes('archive')) await generateArchive(generation, name);
  if (parts.includes('kit-archive')) await kit.generateArchive(full);
  if (parts.includes('kit-spec')) await kit.generateSpec();

  await putState(step, { ...state, gathering: false });
  const { files, notes } = generation;
  const changed = files
    .filter(({ outcome }) => outcome !== 'unchanged')
    .map(({ path }) => path.slice(path.lastIndexOf('/') + 1));
  await step.end(change?.summary ?? `Generate ${listSome(changed, 2) || 'with nothing new'}`);
  return {
    files,
    notes,
    conflicts: files.filter(({ outcome }) => outcome === 'conflict').map(({ path }) => path),
  };
}
