import { realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Project } from '../project/layout.js';
import { Problem } from '../system/errors.js';
import { ifPresent, isWithin } from '../system/files.js';
import { expandPath, isUrl } from '../system/typed-paths.js';
import type { Work } from '../system/work.js';

/** Something that the packager named, as a file or folder on this machine. */
export interface Source {
  path: string;
  name: string;
  isFolder: boolean;
  /** Where it was downloaded from, without credentials. An address with a query is not kept, for that may be one. */
  url?: string;
}

export interface Limits {
  maxBytes?: number;
  maxEntries?: number;
}

export async function obtain(project: Project, text: string, from: string, work: Work): Promise<Source> {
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
    throw new Problem(`${path} holds the project itself.`, [
      'Keep the project beside the sources, not inside them.',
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
