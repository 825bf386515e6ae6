import { basename, dirname, relative } from 'node:path';
import { packageFolder, type Project } from '../project/layout.js';
import { requireNoDryRun } from '../recorder/dry-run.js';
import { Step } from '../snapshots/step.js';
import { filesBelow, setEntry, type Tree } from '../snapshots/tree.js';
import { nameToBytes } from '../system/byte-names.js';
import { count } from '../system/text.js';
import type { Work } from '../work.js';
import { noteNewOrigins } from './origin.js';

export interface Purged {
  from: string;
  to: string;
}

/** A wrapper looks for its settings beside the real jar, so that one cannot be a link. */
export const WRAPPER_JAR = /\/(gradle|maven)-wrapper\.jar$/;

export function bundledJars(tree: Tree, name: string): string[] {
  return filesBelow(tree, packageFolder(name)).filter(
    (path) => /\.jar$/i.test(path) && tree.get(path)!.kind === 'file' && !WRAPPER_JAR.test(path),
  );
}

export async function putJarsInKit(step: Step, name: string): Promise<Purged[]> {
  const { tree } = step;
  const purged: Purged[] = [];
  for (const from of bundledJars(tree, name)) {
    const { oid } = tree.get(from)!;
    // A different jar of the same name gets a folder of its own, and so keeps that name.
    const to = [`kit/jars/${basename(from)}`, `kit/jars/${oid.slice(0, 10)}/${basename(from)}`].find(
      (path) => !tree.has(path) || tree.get(path)!.oid === oid,
    )!;
    setEntry(tree, to, { kind: 'file', mode: 0o644, oid });
    tree.set(from, {
      kind: 'link',
      mode: 0o777,
      oid: await step.snapshots.store.write('blob', nameToBytes(relative(`/${dirname(from)}`, `/${to}`))),
    });
    purged.push({ from, to });
  }
  return purged;
}

/** Moves the jars in the sources to the kit, and leaves links to them. */
export async function purgeJars(project: Project, names: string[], work: Work): Promise<Purged[]> {
  await requireNoDryRun(project);
  const step = await Step.begin('purge-jars', project, work);
  await noteNewOrigins(step);
  const purged: Purged[] = [];
  for (const name of names) purged.push(...(await putJarsInKit(step, name)));
  await step.end(`Move ${count(purged.length, 'jar')} to the kit`);
  return purged;
}

export async function deleteSources(project: Project, paths: string[], work: Work): Promise<void> {
  const step = await Step.begin('delete', project, work);
  await noteNewOrigins(step);
  for (const path of paths) step.tree.delete(path);
  await step.end(`Delete ${count(paths.length, 'prebuilt file')}`);
}
