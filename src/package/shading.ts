// Which libraries a build has put inside its own jars.
import { artifactFileName, coordinatesIn, sameArtifact } from '../java/coordinates.js';
import type { Jar } from '../java/jar.js';
import type { EffectivePom } from '../java/pom-reader.js';
import { type Dependency, toPom } from '../java/pom.js';
import type { Resolved } from '../java/runtime-dependencies.js';
import { parseXml } from '../java/xml.js';
import { packageFolder } from '../project/layout.js';
import type { ProjectFiles } from '../project/project-files.js';
import type { Recording } from '../recording/recording.js';
import { parentOf } from '../system/paths.js';
import { artifactStem } from './produced.js';

export interface ReducedPom {
  path: string;
  /** The module's dependencies that it no longer names. */
  shaded: Dependency[];
}

const REDUCED_POM = 'dependency-reduced-pom.xml';

export async function readReducedPoms(
  { store }: ProjectFiles,
  name: string,
  { produced }: Recording,
  poms: EffectivePom[],
): Promise<Map<EffectivePom, ReducedPom>> {
  const reduced = new Map<EffectivePom, ReducedPom>();
  const oidOf = (path: string): string | undefined => produced[path.slice(packageFolder(name).length + 1)];
  for (const pom of poms) {
    const path = ['', '/target'].map((below) => `${parentOf(pom.path)}${below}/${REDUCED_POM}`).find(oidOf);
    // The plugin also writes one where it leaves the module's own jar alone.
    if (!path || !oidOf(`${parentOf(pom.path)}/target/original-${artifactStem(pom)}.jar`)) continue;
    const { dependencies } = toPom(await parseXml(await store.read(oidOf(path)!), path), path);
    const isKept = ({ artifactId }: Dependency): boolean =>
      dependencies.some((kept) => kept.artifactId === artifactId);
    reduced.set(pom, { path, shaded: pom.dependencies.filter((dependency) => !isKept(dependency)) });
  }
  return reduced;
}

/** Told by their POMs in the jar, by their whole jars in it, as with Spring Boot, or by the reduced POM. */
export function embeddedIn(jar: Jar, classPath: Resolved[], reduced?: ReducedPom): Resolved[] {
  const isInside = (library: Resolved): boolean =>
    jar.nestedJars.has(artifactFileName(library, 'jar', library.classifier)) ||
    (reduced?.shaded.some((shaded) => sameArtifact(shaded, library)) ?? false);
  return [...jar.poms.map(coordinatesIn), ...classPath.filter(isInside)];
}
