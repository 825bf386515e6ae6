import { basename, dirname, join, relative } from 'node:path';
import { readAncestry } from '../git/ancestry.js';
import { deleteEntry, selectPaths, setEntry } from '../git/tree.js';
import { packageFolder } from '../project/layout.js';
import { toLegalName } from '../project/names.js';
import type { Transaction } from '../project/transaction.js';
import { folderAfter } from '../recording/bash-history.js';
import { makePortable } from '../recording/portable.js';
import { triage } from '../recording/triage.js';
import { nameToBytes } from '../system/byte-names.js';
import { listFolder, readLink } from '../system/files.js';
import { isBelow } from '../system/paths.js';
import type { LegacyContents } from './legacy-contents.js';

/** tetra has one package, directly in src/. */
async function moveSources(transaction: Transaction, folder: string): Promise<void> {
  const sources = selectPaths(transaction.tree, (path) => isBelow('src', path) && path !== 'src/.keep');
  for (const name of listFolder(transaction.project.path('src')))
    deleteEntry(transaction.tree, `src/${name}`);
  for (const [path, entry] of sources) {
    const moved = `${folder}${path.slice('src'.length)}`;
    const target = entry.kind === 'link' ? join(dirname(path), readLink(transaction.project.path(path))) : '';
    const relinked =
      isBelow('kit', target) &&
      (await transaction.snapshots.store.write('blob', nameToBytes(relative(dirname(moved), target))));
    setEntry(transaction.tree, moved, relinked ? { ...entry, oid: relinked } : entry);
  }
}

export async function readTetra(transaction: Transaction): Promise<LegacyContents> {
  const { project, repository } = transaction;
  const original =
    listFolder(project.path('packages')).find((folder) => !/^\.|-kit$/.test(folder)) ??
    basename(project.root);
  const name = toLegalName(original, 'package');
  const folder = packageFolder(name);
  // tetra keeps its records in commit messages.
  const log = [...readAncestry(repository).commits.values()];
  const values = (message: string | undefined, key: string): string[] =>
    [...(message ?? '').matchAll(new RegExp(`^tetra: ${key}: (.+)$`, 'gm'))].map(([, value]) => value!);
  const contents: LegacyContents = { recordings: new Map(), files: [] };

  const finishedAt = log.findIndex(({ message }) => message.includes('tetra: dry-run-finished'));
  if (finishedAt >= 0) {
    const { message } = log[finishedAt]!;
    const moved = (path: string): string => path.replace(/^src(?=\/|$)/, folder);
    let [current = '.'] = log.slice(finishedAt).flatMap((entry) => values(entry.message, 'dry-run-started'));
    const commands = values(message, 'build-script-line').map((line) => {
      const start = current;
      current = folderAfter(line, start, project.root);
      return triage({
        text: makePortable(line, project.root),
        folder: moved(start),
        endFolder: moved(current),
        status: 'unknown',
      });
    });
    const produced = values(message, 'file-changed')
      .filter((path) => !path.endsWith('.class'))
      .map((path) => [path.slice('src/'.length), ''] as const);
    contents.recordings.set(name, { commands, produced: Object.fromEntries(produced), isProven: false });
  }

  const generatedFiles = [
    { name, kind: 'script', path: `packages/${original}/build.sh`, marker: 'script' },
    { name, kind: 'spec', path: `packages/${original}/${original}.spec`, marker: `${original}-spec` },
    {
      name: undefined,
      kind: 'spec',
      path: `packages/${original}-kit/${original}-kit.spec`,
      marker: `${original}-kit-spec`,
    },
  ] as const;
  for (const { name, kind, path, marker } of generatedFiles) {
    const content = await transaction.read(path);
    const commit = log.find(({ message }) => message.split('\n').includes(`tetra: generated-${marker}`))?.oid;
    if (content)
      contents.files.push({
        name,
        kind,
        content,
        generated: commit ? await repository.readFile(commit, path) : undefined,
      });
  }
  await moveSources(transaction, folder);
  return contents;
}
