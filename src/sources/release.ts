import { chmodSync, renameSync, statSync } from 'node:fs';
import { unpack, type Unpacked } from '../archive/unpack.js';
import { deleteEntry, type Tree } from '../git/tree.js';
import { isPackagingFile, packageFolder, type Project } from '../project/layout.js';
import { ARCHIVE_SUFFIX, plainFileName } from '../project/names.js';
import type { Transaction } from '../project/transaction.js';
import { Problem } from '../system/errors.js';
import { copy, listFolder, makeFolder } from '../system/files.js';
import type { Work } from '../system/work.js';
import type { Limits } from './obtain.js';
import { archiveFolder, type Origin, pristineOrigin } from './origin.js';
import type { Source } from './source.js';

export interface SourceRequest extends Limits {
  source: string;
  /** The folder that a relative source is named from. */
  from: string;
}

export interface Release {
  /** A scratch folder with its files. */
  staged: string;
  unpacked?: Unpacked;
}

export async function stageRelease(
  project: Project,
  source: Source,
  limits: Limits,
  work: Work,
): Promise<Release> {
  const release: Release = { staged: project.newScratchPath() };
  if (source.isFolder) {
    work.progress({ label: `Copying ${source.name}` });
    copy(source.path, release.staged);
    // build.sh and the spec are written to this folder.
    chmodSync(release.staged, (statSync(release.staged).mode & 0o777) | 0o700);
  } else {
    release.unpacked = await unpack(source.path, release.staged, { ...limits, label: source.name, work });
  }
  if (listFolder(release.staged).length === 0)
    throw new Problem(`${source.name} is empty.`, ['Give an archive or folder that contains the sources.']);
  return release;
}

/** Reads a release as the package's sources, and keeps its archive in the draft. */
export async function putPristine(
  transaction: Transaction,
  name: string,
  source: Source,
  { staged, unpacked }: Release,
): Promise<{ staged: string; sources: Tree; origin: Origin }> {
  const folder = packageFolder(name);
  // Upstream's own build.sh or spec at the top would be taken for the packager's, so it all goes one folder down.
  const into = listFolder(staged).some((file) => isPackagingFile(`${folder}/${file}`)) ? name : '';
  const outer = into ? makeFolder(transaction.project.newScratchPath()) : staged;
  if (into) renameSync(staged, `${outer}/${into}`);
  const sources = await transaction.scanStaged(outer, folder);
  const origin: Origin = {
    release: source.name,
    provenance: source.provenance,
    ...pristineOrigin(sources, name),
  };

  deleteEntry(transaction.tree, archiveFolder(name));
  if (unpacked && !unpacked.hasCodePageNames) {
    const { format, hasBackslashes, scripts } = unpacked;
    const given = plainFileName(source.name);
    const file = ARCHIVE_SUFFIX.test(given) ? given : `${given}.${format}`;
    origin.archive = { file, url: source.url, format, into, hasBackslashes, scripts };
    await transaction.putFile(`${archiveFolder(name)}/${file}`, source.path);
  }
  return { staged: outer, sources, origin };
}
