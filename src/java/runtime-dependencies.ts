import { join } from 'node:path';
import { listFolder } from '../system/files.js';
import { byVersion } from '../system/text.js';
import { arePlain, type Coordinates, REPOSITORIES, repositoryFolder } from './coordinates.js';
import { isInRange } from './pom-profiles.js';
import type { EffectivePom, PomReader } from './pom-reader.js';
import type { Dependency } from './pom.js';

export interface Resolved extends Coordinates {
  classifier?: string;
}

export function isNeededAtRuntime({ scope = 'compile', optional, type = 'jar' }: Dependency): boolean {
  // Maven 4 puts a dependency of a "processor" type on the compiler's path only.
  return ['compile', 'runtime'].includes(scope) && optional !== 'true' && !type.endsWith('processor');
}

export function classifierOf({ classifier, type }: Dependency): string | undefined {
  return classifier ?? (type === 'test-jar' ? 'tests' : undefined);
}

const keyOf = (dependency: Dependency): string =>
  `${dependency.groupId}:${dependency.artifactId}:${classifierOf(dependency) ?? ''}`;

export function isExcluded({ groupId, artifactId }: Dependency, exclusions: string[]): boolean {
  return [`${groupId}:${artifactId}`, `${groupId}:*`, `*:${artifactId}`, '*:*'].some((pattern) =>
    exclusions.includes(pattern),
  );
}

function pickVersion(projectRoot: string, { groupId, artifactId }: Dependency, wanted: string): string {
  if (!/^[[(]/.test(wanted) || !arePlain({ groupId, artifactId, version: '0' })) return wanted;
  const folders = REPOSITORIES.map((repository) =>
    join(projectRoot, repository, repositoryFolder({ groupId, artifactId, version: '' })),
  );
  const versions = folders
    .flatMap(listFolder)
    .filter((version) => /^\d/.test(version) && isInRange(version, wanted));
  return versions.sort(byVersion).at(-1) ?? wanted;
}

/** Everything on the runtime class path, by Maven's rules: the nearest version wins, and the root's dependencyManagement overrides it. */
export async function runtimeDependencies(
  projectRoot: string,
  reader: PomReader,
  root: EffectivePom,
): Promise<Resolved[]> {
  const managed = new Map(root.managed.map((entry) => [keyOf(entry), entry]));
  const seen = new Set(root.dependencies.map(keyOf));
  const queue = root.dependencies.filter(isNeededAtRuntime);
  const resolved: Resolved[] = [];
  for (const dependency of queue) {
    const { groupId, artifactId, exclusions } = dependency;
    const coordinates = {
      groupId,
      artifactId,
      version: pickVersion(projectRoot, dependency, dependency.version ?? ''),
    };
    if (dependency.type !== 'pom') resolved.push({ ...coordinates, classifier: classifierOf(dependency) });
    const path = await reader.locate(coordinates);
    // Maven, too, goes on without the dependencies of a POM that it cannot read.
    const pom = path === undefined ? undefined : await reader.read(path).catch(() => undefined);
    for (const declared of pom?.dependencies.filter(isNeededAtRuntime) ?? []) {
      const rule = managed.get(keyOf(declared));
      const next = {
        ...declared,
        version: rule?.version ?? declared.version,
        scope: rule?.scope ?? declared.scope,
      };
      if (seen.has(keyOf(next)) || isExcluded(next, exclusions) || !isNeededAtRuntime(next)) continue;
      seen.add(keyOf(next));
      queue.push({ ...next, exclusions: [...exclusions, ...next.exclusions, ...(rule?.exclusions ?? [])] });
    }
  }
  return resolved;
}
