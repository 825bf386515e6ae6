import { basename } from 'node:path';
import { packageFolder } from '../project/layout.js';
import { acrossDryRun, latestNumber, readLatest, SERIES } from '../project/tags.js';
import type { Transaction } from '../project/transaction.js';
import { commandsByPackage } from '../recording/attribution.js';
import { HISTORY_MARK, markWholeHistory } from '../recording/bash-history.js';
import type { RecordedCommand } from '../recording/command.js';
import { dryRunNumbered } from '../recording/dry-run.js';
import { collectCommands } from '../recording/review.js';
import { listFolder, readIfPresent } from '../system/files.js';
import { isBelow } from '../system/paths.js';
import type { LegacyContents } from './legacy-contents.js';

/** gjp did not record commands as they ran: it read bash's history afterwards, from the last `gjp dry-run` on. */
async function commandsOfLatestDryRun({ project, repository }: Transaction): Promise<RecordedCommand[]> {
  const number = latestNumber(repository, SERIES.started);
  if (number === 0) return [];
  const dryRun = await dryRunNumbered(project, repository, number);

  project.write(dryRun.local(HISTORY_MARK), markWholeHistory());
  return (await collectCommands(project, dryRun)).commands;
}

export async function readGjp30(transaction: Transaction): Promise<LegacyContents> {
  const { project, repository, snapshots } = transaction;
  const produced = new Map<string, string>();
  for (let number = 1; number <= latestNumber(repository, SERIES.changed); number++) {
    for (const { path, to } of await acrossDryRun(snapshots, number, SERIES.changed, 'src')) {
      if (to?.kind === 'file' && !path.endsWith('.class')) produced.set(path, to.oid);
    }
  }

  const commands = await commandsOfLatestDryRun(transaction);
  const recordings: LegacyContents['recordings'] = new Map();
  for (const name of project.packageNames()) {
    const folder = packageFolder(name);
    const own = [...produced]
      .filter(([path]) => isBelow(folder, path))
      .map(([path, oid]) => [path.slice(folder.length + 1), oid] as const);
    const hasScript = transaction.tree.has(`${folder}/build.sh`);
    if (own.length === 0 && !hasScript) continue;
    // A build.sh that exists is kept as it is, until the build is recorded again.
    const typed = hasScript ? [] : (commandsByPackage(commands, [], project.packageNames()).get(name) ?? []);
    recordings.set(name, { commands: typed, produced: Object.fromEntries(own), isProven: true });
  }
  if (readIfPresent(project.path('output/CONTENTS'))?.includes('gjp will save'))
    transaction.removeUntracked(project.path('output/CONTENTS'));
  return { recordings, files: [] };
}

export async function readGjp16(transaction: Transaction): Promise<LegacyContents> {
  const { project, repository } = transaction;
  const contents: LegacyContents = { recordings: new Map(), files: [] };
  for (const name of project.packageNames()) {
    const listed = (await transaction.read(`file_lists/${name}_output`))
      ?.toString()
      .split('\n')
      .filter((path) => path && !path.endsWith('.class'));
    if (listed)
      contents.recordings.set(name, {
        commands: [],
        produced: Object.fromEntries(listed.map((path) => [path, ''])),
        isProven: false,
      });
  }
  for (const path of listFolder(project.path('specs')).map((file) => `specs/${file}`)) {
    const stem = basename(path, '.spec');
    const name = project.packageNames().includes(stem) ? stem : undefined;
    const content = await transaction.read(path);
    if (!content || !path.endsWith('.spec') || (name === undefined && !stem.endsWith('-kit'))) continue;
    const generated = await readLatest(
      repository,
      name === undefined ? SERIES.kitSpec : SERIES.spec(name),
      path,
    );
    contents.files.push({ name, kind: 'spec', content, generated });
  }
  for (const marker of ['.gathering', '.dry_running']) transaction.tree.delete(marker);
  return contents;
}
