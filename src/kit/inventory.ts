import { basename } from 'node:path';
import { filesBelow, type Tree } from '../git/tree.js';
import { artifactAt, type Coordinates, formatCoordinates } from '../java/coordinates.js';
import { joinLicenses, UNKNOWN_LICENSE } from '../java/licenses.js';
import type { ProjectFiles } from '../project/project-files.js';
import { isBelow } from '../system/paths.js';
import { type Work, yieldToEventLoop } from '../system/work.js';
import { findHomes, isInStore, KIT_TOOLS } from '../tools/tools.js';
import { KitLicenses } from './licenses.js';

/** A third-party component of the kit: an artifact, a loose jar, or a whole build tool. */
export interface KitItem {
  /** A file, or a tool's folder. */
  path: string;
  kind: 'artifact' | 'jar' | 'tool';
  /** Its coordinates, or else its name. */
  label: string;
  coordinates?: Coordinates;
  classifier?: string;
  extension?: string;
  license?: string;
}

const METADATA_EXTENSION = /^(pom|module|xml)$|(^|\.)(sha1|sha256|sha512|md5|asc|lastUpdated)$/;

export async function listKitItems(files: ProjectFiles, kit: Tree, work: Work): Promise<KitItem[]> {
  const { project } = files;
  const licenses = new KitLicenses(files);
  const items: KitItem[] = KIT_TOOLS.flatMap((tool) =>
    findHomes(project.path('kit'), tool).map((home): KitItem => ({
      path: project.relative(home),
      kind: 'tool',
      label: basename(home),
      license: tool.inKit!.license,
    })),
  );
  const toolFolders = items.map(({ path }) => path).filter((path) => path !== 'kit');

  for (const path of filesBelow(kit, 'kit')) {
    await yieldToEventLoop(work);
    const artifact = artifactAt(path);
    if (
      artifact &&
      !METADATA_EXTENSION.test(artifact.extension) &&
      !['sources', 'javadoc'].includes(artifact.classifier ?? '')
    ) {
      const { classifier, extension, ...coordinates } = artifact;
      const label = formatCoordinates(coordinates) + (classifier ? `:${classifier}` : '');
      items.push({
        path,
        kind: 'artifact',
        label,
        coordinates,
        classifier,
        extension,
        license: await licenses.ofArtifact(artifact),
      });
    } else if (
      /(?<!-sources)\.jar$/.test(path) &&
      kit.get(path)!.kind === 'file' &&
      !isInStore(path) &&
      !toolFolders.some((folder) => isBelow(folder, path))
    ) {
      const { coordinates, license } = await licenses.ofLooseJar(path);
      items.push({
        path,
        kind: 'jar',
        label: coordinates ? formatCoordinates(coordinates) : basename(path),
        coordinates,
        extension: 'jar',
        license,
      });
    }
  }
  return items;
}

/** Every licence that applies to some part of the kit. An empty kit contains nothing that needs one. */
export function licenseOfKit(items: KitItem[]): string {
  return joinLicenses(items.map(({ license }) => license ?? UNKNOWN_LICENSE).sort(), 'AND') || 'CC0-1.0';
}

/** The path of an item's sources jar, whether or not it exists. */
export function sourcesJarOf({ path, kind, coordinates, classifier }: KitItem): string | undefined {
  if (kind === 'tool') return undefined;
  const stem = path.replace(/\.[a-z]+$|\.tar\.\w+$/, '');
  return `${coordinates && classifier ? stem.slice(0, -classifier.length - 1) : stem}-sources.jar`;
}
