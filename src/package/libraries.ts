// The third-party jars that a package needs when it runs.
import { basename } from 'node:path';
import { filesBelow } from '../git/tree.js';
import {
  artifactAt,
  coordinatesIn,
  REPOSITORIES,
  repositoryPath,
  sameArtifact,
} from '../java/coordinates.js';
import { type Jar, ownPom, readJar } from '../java/jar.js';
import { licenseOfPom } from '../java/licenses.js';
import { type Resolved, runtimeDependencies } from '../java/runtime-dependencies.js';
import { packageFolder } from '../project/layout.js';
import { splitReleaseName } from '../project/names.js';
import { byVersion } from '../system/text.js';
import type { InstalledArtifact } from './artifacts.js';
import type { Facts } from './facts.js';
import { embeddedIn } from './shading.js';

export interface Library extends Resolved {
  /** Its jar in the build folder, where there is one. */
  source?: string;
  license?: string;
  /** It is shaded into one of the package's own jars. */
  isEmbedded: boolean;
}

export interface Libraries {
  libraries: Library[];
  /** What each jar runs on, the package's other jars included. Where the POMs do not tell, it may be anything. */
  classPaths: Map<InstalledArtifact, Resolved[]>;
}

const sameLibrary = (left: Resolved, right: Resolved): boolean =>
  sameArtifact(left, right) && left.classifier === right.classifier;

/** Without a POM to say so: the jars that define the classes which ours name, and so on from those. */
async function byBytecode({ files, name }: Facts, jars: Jar[]): Promise<(Resolved & { source: string })[]> {
  const places = [packageFolder(name), 'kit/jars', 'kit/ivy/cache', 'kit/gradle-repo'];
  const paths = places.flatMap((place) =>
    filesBelow(files.tree, place)
      .filter((path) => /(?<!-sources|-javadoc|-wrapper)\.jar$/.test(path))
      .sort(byVersion)
      .reverse(),
  );
  const candidates: { path: string; jar: Jar }[] = [];
  for (const path of paths.filter((candidate) => files.tree.get(candidate)!.kind === 'file')) {
    const jar = await readJar(files.project.path(path), path, { bytecode: false }).catch(() => undefined);
    if (jar) candidates.push({ path, jar });
  }

  const found: (Resolved & { source: string })[] = [];
  const loaded = [...jars];
  for (const { references } of loaded) {
    for (const reference of references) {
      if (
        /^(java|org\/w3c\/dom|org\/xml\/sax|javax\/xml)\//.test(reference) ||
        loaded.some(({ classes }) => classes.has(reference))
      )
        continue;
      const { path, jar } = candidates.find((candidate) => candidate.jar.classes.has(reference)) ?? {};
      if (!path || !jar) continue;
      const { name: artifactId, version = '' } = splitReleaseName(basename(path));
      const known = artifactAt(path) ?? ownPom(jar, basename(path)) ?? { groupId: '', artifactId, version };
      found.push({ ...coordinatesIn(known), source: path });
      loaded.push(await readJar(files.project.path(path), path));
    }
  }
  return found;
}

export async function findLibraries(facts: Facts, artifacts: InstalledArtifact[]): Promise<Libraries> {
  const { files, reader, poms } = facts;
  const jars = artifacts.filter(({ extension }) => extension === 'jar');
  const isOwn = (library: Resolved): boolean =>
    [...poms, ...artifacts.flatMap(({ coordinates }) => coordinates ?? [])].some((own) =>
      sameArtifact(own, library),
    );
  const classPaths: Libraries['classPaths'] = new Map();
  for (const jar of jars)
    if (jar.pom) classPaths.set(jar, await runtimeDependencies(files.project.root, reader, jar.pom));
  const embedded = jars.flatMap((jar) =>
    embeddedIn(jar.jar!, classPaths.get(jar) ?? [], jar.pom && facts.reducedPoms.get(jar.pom)),
  );
  const needed: (Resolved & { source?: string })[] = [...embedded, ...[...classPaths.values()].flat()];
  const inRepository = (library: Resolved): string | undefined =>
    REPOSITORIES.map(
      (repository) => `${repository}/${repositoryPath(library, 'jar', library.classifier)}`,
    ).find((path) => files.tree.has(path));
  // A POM beside an Ant build names jars that no repository in the kit holds.
  if (jars.some(({ pom }) => !pom) || needed.some((library) => !isOwn(library) && !inRepository(library))) {
    const found = await byBytecode(
      facts,
      jars.map(({ jar }) => jar!),
    );
    needed.splice(embedded.length, 0, ...found);
    classPaths.clear();
  }

  const libraries: Library[] = [];
  for (const library of needed) {
    if (isOwn(library) || libraries.some((other) => sameLibrary(other, library))) continue;
    const pomPath = await reader.locate(library);
    const pom = pomPath === undefined ? undefined : await reader.read(pomPath).catch(() => undefined);
    const isEmbedded = embedded.some((other) => sameLibrary(other, library));
    libraries.push({
      ...library,
      source: library.source ?? inRepository(library),
      license: licenseOfPom(pom?.licenses ?? []),
      isEmbedded,
    });
  }
  return { libraries, classPaths };
}
