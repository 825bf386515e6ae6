// Sources that come as loose files are packed into an archive, which the same files always reproduce byte for byte.
import type { Member } from '../archive/write-tar.js';
import { writeTarXz } from '../archive/write-tar-xz.js';
import type { Project } from '../project/layout.js';
import { readLink, walk } from '../system/files.js';
import type { Work } from '../system/work.js';
import type { Provenance } from './origin.js';
import type { Source } from './source.js';

export async function packFolder(
  project: Project,
  folder: string,
  top: string,
  provenance: Provenance,
  work: Work,
): Promise<Source> {
  const members = [...walk(folder)].map(({ path, stats }): Member => {
    const [name, source] = [`${top}/${path}`, `${folder}/${path}`];
    if (stats.isDirectory()) return { name, kind: 'folder' };
    if (stats.isSymbolicLink()) return { name, kind: 'link', target: readLink(source) };
    return { name, kind: 'file', executable: (stats.mode & 0o100) !== 0, size: stats.size, source };
  });
  const path = project.newScratchPath();
  await writeTarXz(path, [{ name: top, kind: 'folder' }, ...members], {
    label: `Packing ${top}`,
    compression: 'best',
    work,
  });
  return { path, name: `${top}.tar.xz`, isFolder: false, provenance };
}
