import { basename } from 'node:path';
import { FOLDER, setEntry } from '../git/tree.js';
import { readTemplate } from '../system/templates.js';
import { RESULTS } from './layout.js';
import { toLegalName } from './names.js';
import { type DistributionId, FORMAT_VERSION, type Packager, type Settings } from './settings.js';
import { putSettings } from './settings-schema.js';
import { putGathering } from './state.js';
import type { Transaction } from './transaction.js';

export interface InitAnswers {
  distribution: DistributionId;
  packager?: Packager;
}

/** Adds to the draft whatever a project needs and this one lacks. */
export async function putSkeleton(
  transaction: Transaction,
  { distribution, packager }: InitAnswers,
): Promise<Settings> {
  const name = toLegalName(basename(transaction.project.root), 'project');
  const settings: Settings = { formatVersion: FORMAT_VERSION, name, distribution, packager, packages: {} };
  await putSettings(transaction, settings);
  await putGathering(transaction, false);
  const files = {
    '.gitignore': `/output\n/${RESULTS}\n`,
    'kit/m2/settings.xml': readTemplate('maven-settings.xml'),
  };
  for (const [path, content] of Object.entries(files))
    if (!transaction.tree.has(path)) await transaction.put(path, content);
  for (const path of ['src', 'kit/jars'])
    if (!transaction.tree.has(path)) setEntry(transaction.tree, path, FOLDER);
  return settings;
}
