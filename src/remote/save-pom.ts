import { basename, join } from 'node:path';
import type { Project } from '../project/layout.js';
import { plainFileName } from '../project/names.js';
import { findSettings } from '../project/settings.js';
import { Problem } from '../system/errors.js';
import { readIfPresent, writeWhole } from '../system/files.js';

/** From the flag, the environment or gjp.json. There is no default: the product names no registry. */
export async function searchUrlsFor(project: Project | undefined, given?: string[]): Promise<string[]> {
  return (
    given ??
    process.env.GJP_SEARCH_URL?.split(/\s+/).filter(Boolean) ??
    (project && (await findSettings(project))?.searchUrls) ??
    []
  );
}

/** Writes NAME.pom, as gjp did, but never over another. Returns its path. */
export function savePom(content: Buffer, subject: string, folder: string): string {
  const path = join(folder, `${plainFileName(basename(subject, '.jar').replace(/^[^:]*:/, ''))}.pom`);
  if (readIfPresent(path)?.equals(content) === false)
    throw new Problem(`${path} exists already, with other content.`, ['Remove it to fetch it again.']);
  writeWhole(path, content, folder);
  return path;
}
