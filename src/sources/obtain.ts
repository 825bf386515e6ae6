import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Project } from '../project/layout.js';
import { Problem } from '../system/errors.js';
import { ifPresent, isWithin } from '../system/files.js';
import { expandPath, isUrl } from '../system/typed-paths.js';
import type { Work } from '../system/work.js';
import { isGitSource, parseCoordinates } from './source-names.js';
import type { Source } from './source.js';

export interface Limits {
  maxBytes?: number;
  maxEntries?: number;
}

/** Whether the text names sources that are fetched, rather than a path. */
export const isRemoteSource = (text: string): boolean =>
  isUrl(text) || isGitSource(text) || parseCoordinates(text) !== undefined;

/** A package's sources: an archive, a folder, a URL, git+URL#REF or GROUP:ARTIFACT:VERSION. A path that exists comes first. */
export async function obtain(project: Project, text: string, from: string, work: Work): Promise<Source> {
  if (isUrl(text) || existsSync(expandPath(text, from))) return obtainFile(project, text, from, work);
  if (isGitSource(text)) return (await import('./from-git.js')).obtainFromGit(project, text, work);
  const coordinates = parseCoordinates(text);
  if (coordinates) return (await import('./from-maven.js')).obtainFromMaven(project, coordinates, work);
  return obtainFile(project, text, from, work);
}

/** A file, a folder or a download. */
export async function obtainFile(project: Project, text: string, from: string, work: Work): Promise<Source> {
  if (isUrl(text)) {
    const { download, publicUrl } = await import('../system/http.js');
    const path = project.newScratchPath();
    await download(text, path, work);
    const url = publicUrl(text);
    return { path, name: nameInUrl(url), isFolder: false, url: new URL(text).search ? undefined : url };
  }
  const path = expandPath(text, from);
  const stats = ifPresent(() => statSync(path));
  if (!stats?.isFile() && !stats?.isDirectory()) {
    throw new Problem(`There is no file or folder at ${path}.`, [
      'Name an archive, a folder or an http(s) address.',
    ]);
  }
  if (isWithin(realpathSync(path), project.root)) {
    throw new Problem(`${path} contains the gjp project itself.`, [
      'Create the project outside the folder of the sources.',
    ]);
  }
  return { path: realpathSync(path), name: basename(path), isFolder: stats.isDirectory() };
}

function nameInUrl(url: string): string {
  const parts = new URL(url).pathname.split('/').filter((part) => part !== '' && part !== 'download');
  const decoded = (part: string): string =>
    new URLSearchParams(`v=${part.replace(/[+&]/g, encodeURIComponent)}`).get('v')!;
  return decoded(parts.at(-1) ?? 'download').replace(/[/\p{Cc}]|^\.+$/gu, '_');
}
