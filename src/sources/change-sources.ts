import { ConflictsRemain, Problem } from '../errors.js';
import { putPristine, type SourceRequest, stageRelease } from '../gather/add-sources.js';
import { obtain } from '../gather/source.js';
import { ALL_PARTS, generate, type Generated } from '../generate/generate.js';
import { conflictedPaths } from '../merge/editable-file.js';
import { putAmendment } from '../project/choices.js';
import { packageFolder, type Project } from '../project/layout.js';
import { splitReleaseName } from '../project/names.js';
import { choicesFor, readSettings } from '../project/settings.js';
import { requireNoDryRun } from '../recorder/dry-run.js';
import type { Finished } from '../recorder/finish.js';
import { findRecording, sourcesOf } from '../recorder/recording.js';
import { replayDryRun } from '../recorder/scripted.js';
import type { ScriptRun } from '../recorder/shell.js';
import { Step } from '../snapshots/step.js';
import { isBelow, setEntry } from '../snapshots/tree.js';
import { listSome } from '../system/text.js';
import type { Work } from '../work.js';
import { type Carried, carryOver } from './carry-over.js';
import { findDifferences } from './edits.js';
import { findOrigin, pristineOrigin, putOrigin, requireNoUpdate, topFolder } from './origin.js';
import { putJarsInKit } from './purge.js';
import { Renaming } from './renaming.js';

async function requireNoConflicts(project: Project): Promise<void> {
  await requireNoDryRun(project);
  const conflicts = await conflictedPaths(project, await readSettings(project));
  if (conflicts.length > 0) throw new ConflictsRemain(conflicts);
}

/** Puts a new release in the place of a package's sources, and carries its patches over as far as they go. */
export async function changeSources(
  project: Project,
  request: SourceRequest & { name: string },
  work: Work,
): Promise<Carried> {
  const { name } = request;
  const folder = packageFolder(name);
  await requireNoConflicts(project);
  const source = await obtain(project, request.source, request.from, work);
  const release = await stageRelease(project, source, request, work);

  const step = await Step.begin('change-sources', project, work);
  const old = (await findOrigin(project, name)) ?? pristineOrigin(step.tree, name);
  requireNoUpdate(name, old);
  const { edits, linksToKit, removedBinaries } = findDifferences(project, step.tree, name, old);
  if (edits.length > 0) {
    throw new Problem(
      `No patch holds the edits to ${listSome(edits.map(({ path }) => path))}, and the new release would replace them.`,
      ['Keep them first, with `gjp patch MESSAGE`.'],
    );
  }
  for (const path of sourcesOf(step.tree, name).keys()) step.tree.delete(path);
  for (const path of step.found.nestedGits.filter((nested) => isBelow(folder, nested))) step.setAside(path);
  const { sources, origin } = await putPristine(step, name, source, release);
  for (const [path, entry] of sources) if (path !== folder) setEntry(step.tree, path, entry);

  const top = topFolder(Object.keys(origin.pristine));
  const renaming = new Renaming(name, topFolder(Object.keys(old.pristine)), top);
  await renaming.applyToRecording(step);
  await renaming.applyToGeneratedFiles(step);
  const { pom, fields } = choicesFor(await readSettings(project), name);
  // A version that was given by hand was the old release's.
  const version =
    fields?.version && (splitReleaseName(source.name).version ?? splitReleaseName(top).version ?? '');
  await putAmendment(step, { packages: { [name]: { pom: pom && renaming.path(pom), fields: { version } } } });
  for (const path of removedBinaries) step.tree.delete(`${folder}/${renaming.path(path)}`);
  if (linksToKit.length > 0) await putJarsInKit(step, name);

  const waiting = old.patches.map((patch) => ({
    ...patch,
    changes: patch.changes.map((change) => ({ ...change, path: renaming.path(change.path) })),
  }));
  origin.update = { waiting, clashes: [] };
  const carried = await carryOver(step, name, origin);
  await putOrigin(step, name, origin);
  await step.end(`Move ${name} to ${source.name}`);
  return carried;
}

/** The packages whose move to a new release has stopped at a clash. */
export async function packagesInUpdate(project: Project): Promise<string[]> {
  const origins = await Promise.all(project.packageNames().map((name) => findOrigin(project, name)));
  return project.packageNames().filter((_, index) => origins[index]?.update);
}

/** Goes on once a clash has been resolved. */
export async function continueCarryOver(project: Project, name: string, work: Work): Promise<Carried> {
  await requireNoConflicts(project);
  const origin = (await findOrigin(project, name))!;
  const step = await Step.begin('change-sources', project, work);
  const carried = await carryOver(step, name, origin);
  await putOrigin(step, name, origin);
  await step.end(`Carry the patches of ${name} over`);
  return carried;
}

/** Builds the new release as the old one was built, and generates. Undefined for a package that was never built. */
export async function rebuildRelease(
  project: Project,
  name: string,
  output: ScriptRun['output'],
  work: Work,
): Promise<{ finished: Finished; generated: Generated } | undefined> {
  if (!(await findRecording(project, name))) return undefined;
  const finished = await replayDryRun(project, name, output, work).catch((error: unknown) => {
    if (!(error instanceof Problem) || error.exitCode !== 1) throw error;
    throw new Problem(
      `The new release of ${name} is in place, but it does not build with the old commands.`,
      [`Record its build in \`gjp -C ${packageFolder(name)} shell\`, or go back with \`gjp undo\`.`],
    );
  });
  return { finished, generated: await generate(project, { parts: ALL_PARTS, packages: [name] }, work) };
}
