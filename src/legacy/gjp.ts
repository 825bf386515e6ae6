import { basename } from 'node:path';
import { packageFolder } from '../project/layout.js';
import { commandsByPackage } from '../recorder/attribution.js';
import { HISTORY_MARK, markWholeHistory } from '../recorder/bash-history.js';
import type { RecordedCommand } from '../recorder/command.js';
import { dryRunNumbered } from '../recorder/dry-run.js';
import { collectCommands } from '../recorder/review.js';
import type { Step } from '../snapshots/step.js';
import { acrossDryRun, latestNumber, readLatest, SERIES } from '../snapshots/tags.js';
import { isBelow } from '../snapshots/tree.js';
import { listFolder, readIfPresent } from '../system/files.js';
import type { Inheritance } from './inheritance.js';

/** gjp recorded nothing as it went: it read bash's history afterwards, from the last `gjp dry-run` on. */
async function commandsOfLatestDryRun({ project, repository }: Step): Promise<RecordedCommand[]> {
  const number = latestNumber(repository, SERIES.started);
  if (number === 0) return [];
  const dryRun = await dryRunNumbered(project, repository, number);

  project.write(dryRun.local(HISTORY_MARK), markWholeHistory());
  return (await collectCommands(project, dryRun)).commands;
}

export async function readGjp30(step: Step): Promise<Inheritance> {
  const { project, repository, snapshots } = step;
  const produced = new Map<string, string>();
  for (let number = 1; number <= latestNumber(repository, SERIES.changed); number++) {
    for (const { path, to } of await acrossDryRun(snapshots, number, SERIES.changed, 'src')) {
      if (to?.kind === 'file' && !path.endsWith('.class')) produced.set(path, to.oid);
    }
  }

  const commands = await commandsOfLatestDryRun(step);
  const recordings: Inheritance['recordings'] = new Map();
  for (const name of project.packageNames()) {
    const folder = packageFolder(name);
    const own = [...produced]
      .filter(([path]) => isBelow(folder, path))
      .map(([path, oid]) => [path.slice(folder.length + 1), oid] as const);
    const hasScript = step.tree.has(`${folder}/build.sh`);
    if (own.length === 0 && !hasScript) continue;
    // A build.sh that exists is kept as it is, until the build is recorded again.
    const typed = hasScript ? [] : (commandsByPackage(commands, [], project.packageNames()).get(name) ?? []);
    recordings.set(name, { commands: typed, produced: Object.fromEntries(own), isProven: true });
  }
  if (readIfPresent(project.path('output/CONTENTS'))?.includes('gjp will save'))
    step.removeUntracked(project.path('output/CONTENTS'));
  return { recordings, files: [] };
}

export async function readGjp16(step: Step): Promise<Inheritance> {
  const { project, repository } = step;
  const inheritance: Inheritance = { recordings: new Map(), files: [] };
  for (const name of project.packageNames()) {
    const listed = (await step.read(`file_lists/${name}_output`))
      ?.toString()
      .split('\n')
      .filter((path) => path && !path.endsWith('.class'));
    if (listed)
      inheritance.recordings.set(name, {
        commands: [],
        produced: Object.fromEntries(listed.map((path) => [path, ''])),
        isProven: false,
      });
  }
  for (const path of listFolder(project.path('specs')).map((file) => `specs/${file}`)) {
    const stem = basename(path, '.spec');
    const name = project.packageNames().includes(stem) ? stem : undefined;
    const content = await step.read(path);
    if (!content || !path.endsWith('.spec') || (name === undefined && !stem.endsWith('-kit'))) continue;
    const generated = await readLatest(
      repository,
      name === undefined ? SERIES.kitSpec : SERIES.spec(name),
      path,
    );
    inheritance.files.push({ name, part: 'spec', content, generated });
  }
  for (const marker of ['.gathering', '.dry_running']) step.tree.delete(marker);
  return inheritance;
}
