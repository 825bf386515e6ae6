// An sbt build's projects as modules, with the libraries that sbt resolved for each.
import { sameArtifact } from '../../java/coordinates.js';
import type { EffectivePom, PomFiles, PomReader } from '../../java/pom-reader.js';
import type { ProjectFiles } from '../../project/project-files.js';
import { mapInTurn } from '../../system/lists.js';
import { isBelow, parentOf } from '../../system/paths.js';
import { type FoundFile, isJar, type Library } from '../inspection.js';
import type { LibraryFinder } from './libraries.js';
import type { SbtProject } from './sbt-projects.js';

const DEFAULT_VERSION = '0.1.0-SNAPSHOT';

/** For a build by another tool there are no projects, and nothing here has an effect. */
export class SbtBuild {
  readonly poms: string[];

  constructor(readonly projects: SbtProject[]) {
    this.poms = projects.flatMap(({ pom }) => pom ?? []);
  }

  /** The project's files, and the POMs that the build made, which only git still has. */
  withPoms(files: ProjectFiles, blobOf: (path: string) => string | undefined): PomFiles {
    const read = (path: string): Promise<Buffer | undefined> =>
      this.poms.includes(path) ? files.store.read(blobOf(path)!) : files.read(path);
    return { ...files, read };
  }

  async readPoms(reader: PomReader): Promise<EffectivePom[]> {
    const poms = await mapInTurn(this.poms, (path) => reader.read(path));
    // sbt's default description is the project's name.
    return poms.map((pom) => (pom.description === pom.name ? { ...pom, description: undefined } : pom));
  }

  /** The package's other modules that it needs, then the third parties' libraries. */
  async classPath(
    pom: EffectivePom,
    all: EffectivePom[],
    libraries: LibraryFinder,
    opensJars: boolean,
  ): Promise<Library[]> {
    const isOwn = (library: Library): boolean => all.some((other) => sameArtifact(other, library));
    const { classPath } = this.projects.find((project) => project.pom === pom.path)!;
    return [
      ...(await libraries.classPath(pom, false)).filter(isOwn),
      ...(await libraries.inOrder(classPath, opensJars)),
    ];
  }

  markAggregateJars(produced: FoundFile[]): void {
    for (const { path, jar } of produced.filter(isJar)) {
      const project = this.projects.find(({ output }) => output === parentOf(path));
      if (!project) continue;
      const folder = project.output.replace(/\/target(\/[^/]+)?$/, '');
      const hasSubprojects = this.projects.some(
        ({ output }) =>
          isBelow(folder, output) && !isBelow(`${folder}/target`, output) && output !== project.output,
      );
      if (hasSubprojects && !jar.classesDigest) jar.isAggregate = true;
    }
  }

  /** A build often sets the version only in the projects that it publishes, so their POMs are asked first. */
  inOrderOfTrust(poms: EffectivePom[]): EffectivePom[] {
    const hasDefault = ({ path, version }: EffectivePom): number =>
      Number(this.poms.includes(path) && version === DEFAULT_VERSION);
    return poms.toSorted((left, right) => hasDefault(left) - hasDefault(right));
  }
}
