import { basename } from 'node:path';
import { formatCoordinates, REPOSITORIES } from '../java/coordinates.js';
import { readMavenSettings } from '../java/maven-settings.js';
import { type EffectivePom, PomReader } from '../java/pom-reader.js';
import type { Pom } from '../java/pom.js';
import type { Project } from '../project/layout.js';
import { Problem } from '../system/errors.js';
import { isFile, readIfPresent } from '../system/files.js';
import { getBytes, NotFound, publicUrl } from '../system/http.js';
import { expandPath, isUrl } from '../system/typed-paths.js';
import type { Work } from '../system/work.js';
import { proxyFor } from './configuration.js';
import { Repositories, unlessAbsent } from './repositories.js';

/** A POM named by file or URL. Its parents come from beside it, from the kit, or from the packager's repositories. */
export class GivenPom {
  private repositories?: Promise<Repositories>;
  private readonly reader = new PomReader({ tree: { has: () => false }, read: (path) => this.read(path) });
  /** PomReader looks for parents in nearby folders only when the POM's path is below src/. */
  private readonly path: string;

  constructor(
    private readonly location: string,
    from: string,
    private readonly project: Project | undefined,
    private readonly work: Work,
  ) {
    this.path = isUrl(location) ? publicUrl(location) : `src${expandPath(location, from)}`;
  }

  openRepositories(): Promise<Repositories> {
    return (this.repositories ??= Repositories.open(this.project));
  }

  private async read(path: string): Promise<Buffer | undefined> {
    if (path.startsWith('src/'))
      return isFile(path.slice('src'.length)) ? readIfPresent(path.slice('src'.length)) : undefined;
    if (path === this.path) {
      const repository = (await this.openRepositories().catch(() => undefined))?.serving(this.location);
      return getBytes(
        this.location,
        repository?.access ?? { proxy: await proxyFor(this.location, await readMavenSettings()) },
        this.work,
      );
    }
    const inKit = this.project && readIfPresent(this.project.path(path));
    const last = `${REPOSITORIES.at(-1)}/`;
    if (inKit || !path.startsWith(last)) return inKit;
    return (await this.openRepositories()).read(path.slice(last.length), this.work).catch(unlessAbsent);
  }

  private async own(): Promise<Pom> {
    const pom = await this.reader.parse(this.path);
    if (pom) return pom;
    throw new Problem(`There is no POM at ${this.location}.`, ['Name a file or an http(s) address.']);
  }

  async effective(): Promise<EffectivePom> {
    await this.own();
    return this.reader.read(this.path);
  }

  async parent(): Promise<{ coordinates: string; content: Buffer }> {
    const { parent } = await this.own();
    if (!parent)
      throw new Problem(`${basename(this.path)} has no parent.`, [
        'The POM inherits nothing, so there is nothing to fetch.',
      ]);
    const path = await this.reader.locateParent(this.path, parent);
    if (!path)
      throw new NotFound(`No Maven repository has the parent, ${formatCoordinates(parent)}.`, [
        'Add its repository to ~/.m2/settings.xml.',
      ]);
    return { coordinates: formatCoordinates(parent), content: (await this.read(path))! };
  }
}
