import {
  arePlain,
  type Coordinates,
  coordinatesIn,
  formatCoordinates,
  REPOSITORIES,
  repositoryPath,
} from '../java/coordinates.js';
import { ownPom, readJar } from '../java/jar.js';
import { licenseOfManifest, licenseOfPom } from '../java/licenses.js';
import type { License } from '../java/pom.js';
import { child, children, parseXml, text } from '../java/xml.js';
import type { ProjectFiles } from '../project/project-files.js';
import { decodeText } from '../system/encoding.js';
import type { StoredArtifact } from './layouts.js';

const MOST_ANCESTORS = 20;

interface Declared {
  licenses: License[];
  parent?: Coordinates;
}

/** Parses only the two elements that matter, for a kit holds thousands of POMs. */
async function declaredIn(bytes: Buffer): Promise<Declared> {
  const source = (await decodeText(bytes)).replace(/<!--[^]*?-->/g, '');
  const parts = [/<parent>[^]*?<\/parent>/, /<licenses>[^]*?<\/licenses>/, /<license [^>]*\/>/].map(
    (part) => part.exec(source)?.[0] ?? '',
  );
  const pom = await parseXml(Buffer.from(`<project>${parts.join('')}</project>`), 'POM').catch(
    () => undefined,
  );
  const field = (name: string): string => text(pom, 'parent', name) ?? '';
  const inPom = children(pom, 'licenses').map((license) => ({
    name: text(license, 'name'),
    url: text(license, 'url'),
  }));
  const inIvyFile = child(pom, 'license')?.attributes;
  return {
    licenses: inPom.length === 0 && inIvyFile ? [inIvyFile] : inPom,
    parent: child(pom, 'parent') && {
      groupId: field('groupId'),
      artifactId: field('artifactId'),
      version: field('version'),
    },
  };
}

/** Looks up the licences of what a kit holds. */
export class KitLicenses {
  private readonly byCoordinates = new Map<string, License[]>();

  constructor(private readonly files: ProjectFiles) {}

  private async declaredFor(coordinates: Coordinates, depth = 0, descriptor?: string): Promise<License[]> {
    const key = formatCoordinates(coordinates);
    if (!this.byCoordinates.has(key) && arePlain(coordinates) && depth < MOST_ANCESTORS) {
      const { groupId, artifactId, version } = coordinates;
      const places = [
        ...REPOSITORIES.map((folder) => `${folder}/${repositoryPath(coordinates, 'pom')}`),
        `kit/ivy/cache/${groupId}/${artifactId}/ivy-${version}.xml.original`,
      ];
      const bytes = await this.files.read(
        descriptor ?? places.find((path) => this.files.tree.has(path)) ?? '',
      );
      this.byCoordinates.set(key, bytes ? await this.inherited(await declaredIn(bytes), depth) : []);
    }
    return this.byCoordinates.get(key) ?? [];
  }

  private async inherited({ licenses, parent }: Declared, depth: number): Promise<License[]> {
    return licenses.length > 0 || !parent ? licenses : this.declaredFor(parent, depth + 1);
  }

  async ofArtifact(artifact: StoredArtifact): Promise<string | undefined> {
    return licenseOfPom(await this.declaredFor(artifact, 0, artifact.descriptor));
  }

  /** A jar outside any repository has no POM beside it, so the licence is read from inside the jar. */
  async ofLooseJar(path: string): Promise<{ coordinates?: Coordinates; license?: string }> {
    const jar = await readJar(this.files.project.path(path), path, { mostClasses: 0 }).catch(() => undefined);
    const pom = jar && ownPom(jar, path.slice(path.lastIndexOf('/') + 1));

    const declared = pom?.content ? await this.inherited(await declaredIn(pom.content), 0) : [];
    const coordinates = pom && coordinatesIn(pom);
    return {
      coordinates,
      license: licenseOfPom(declared) ?? licenseOfManifest(jar?.manifest),
    };
  }
}
