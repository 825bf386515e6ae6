import { realpathSync } from 'node:fs';
import { children, parseXml } from '../java/xml.js';
import { isProjectCheckout } from '../obs/link.js';
import type { Project } from '../project/layout.js';
import { readState, type State } from '../project/state.js';
import { parseSpec, sourceFiles } from '../spec/parse.js';
import { ConflictsRemain, Problem } from '../system/errors.js';
import { hashOfFile, isFile, isFolder, listFolder, lstat, readIfPresent } from '../system/files.js';
import { requireProgram } from '../system/programs.js';
import type { Work } from '../system/work.js';
import { isBehind, readStatus } from './status.js';

export interface PackageChanges {
  name: string;
  isNew: boolean;
  added: string[];
  changed: string[];
  removed: string[];
}

export interface Submission {
  checkout: string;
  /** The OBS project. */
  target: string;
  /** The kit comes first, since the others cannot build without it. */
  packages: PackageChanges[];
  isVerified: boolean;
}

/** The kinds of file that we put there, and take away again when they are stale. */
const OURS = /\.(tar(\.\w+)?|t[gxb]z2?|zip|patch)$|-metadata\.xml$/;

async function changesOf(folder: string, name: string, state: State): Promise<PackageChanges> {
  const listing = readIfPresent(`${folder}/.osc/_files`);
  const entries = listing
    ? children(await parseXml(listing, `${folder}/.osc/_files`)).filter((element) => element.name === 'entry')
    : [];
  const committed = new Map(entries.map(({ attributes }) => [attributes.name!, attributes.md5]));
  const generated = Object.entries(state.generated).flatMap(([key, { files }]) =>
    key.startsWith(`${name}/`) ? files.map(({ file }) => file) : [],
  );
  const named = sourceFiles(parseSpec(readIfPresent(`${folder}/${name}.spec`)?.toString() ?? ''));
  const ours = listFolder(folder).filter((file) =>
    [`${name}.spec`, `${name}.changes`, ...generated, ...named].includes(file),
  );

  const changed: string[] = [];
  for (const file of ours)
    if (committed.has(file) && committed.get(file) !== (await hashOfFile(`${folder}/${file}`, 'md5')))
      changed.push(file);
  return {
    name,
    isNew: !listing || !/\brev=/.test(listing.toString()),
    added: ours.filter((file) => !committed.has(file)),
    changed,
    removed: [...committed.keys()].filter(
      (file) => OURS.test(file) && !named.includes(file) && !lstat(`${folder}/${file}`),
    ),
  };
}

/** What `submit` would do. It changes nothing. */
export async function planSubmission(project: Project, work: Work): Promise<Submission> {
  const output = project.path('output');
  if (!isProjectCheckout(output))
    throw new Problem('output/ is not tied to an OBS checkout.', ['Tie it with `gjp obs link DIR`.']);
  requireProgram('osc');
  const status = await readStatus(project, work);
  if (status.conflicts.length > 0) throw new ConflictsRemain(status.conflicts);
  const isUnfinished = ['dry-running', 'finished'].includes(status.phase) || status.kit.version === 0;
  if (isUnfinished || [status.kit, ...status.packages].some(isBehind)) {
    throw new Problem('output/ is behind the project.', [`Bring it up to date first: ${status.next}`]);
  }
  const [checkout, state] = [realpathSync(output), await readState(project)];
  const names = [status.kit.name, ...status.packages.map(({ name }) => name)].filter((name) =>
    isFile(`${checkout}/${name}/${name}.spec`),
  );
  const all = await Promise.all(names.map((name) => changesOf(`${checkout}/${name}`, name, state)));
  return {
    checkout,
    target: readIfPresent(`${checkout}/.osc/_project`)!.toString().trim(),
    packages: all.filter(({ added, changed, removed }) => added.length + changed.length + removed.length > 0),
    isVerified: status.phase === 'verified',
  };
}

/** Runs osc with these arguments in a folder, and returns its status. */
export type Osc = (args: string[], cwd: string) => Promise<number>;

export async function submit({ checkout, packages }: Submission, message: string, osc: Osc): Promise<void> {
  for (const { name, added, changed, removed } of packages) {
    const folder = `${checkout}/${name}`;
    const check = async (args: string[], cwd: string): Promise<void> => {
      if ((await osc(args, cwd)) === 0) return;
      throw new Problem(`\`osc ${args[0]}\` failed for ${name}.`, [
        'Mend what osc reports, then run `gjp obs commit` again: it goes on where it stopped.',
      ]);
    };
    if (!isFolder(`${folder}/.osc`)) await check(['add', name], checkout);
    const marked = (list: string): string[] =>
      readIfPresent(`${folder}/.osc/${list}`)?.toString().split('\n') ?? [];
    const toAdd = added.filter((file) => !marked('_to_be_added').includes(file));
    const toRemove = removed.filter((file) => !marked('_to_be_deleted').includes(file));
    if (toAdd.length > 0) await check(['add', '--', ...toAdd], folder);
    if (toRemove.length > 0) await check(['rm', '--force', '--', ...toRemove], folder);
    // Named one by one, so that the packager's other changes in the checkout stay theirs to commit.
    await check(
      [
        'commit',
        '--message',
        message,
        '--',
        ...[...added, ...changed, ...removed].map((file) => `${name}/${file}`),
      ],
      checkout,
    );
  }
}
