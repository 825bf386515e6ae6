import { descendants, select } from '../../java/xml-source.js';
import type { BuildFiles, Change } from '../build-files.js';
import { artifactIdOf, type MavenModule } from '../maven-build.js';
import type { RemedyOf } from '../remedy.js';
import { editingPoms } from './pom-edits.js';

export const SNAPSHOT = /-SNAPSHOT$/;

function versionOf(module: MavenModule | undefined): string | undefined {
  const [stated] = module
    ? [...select(module.pom, 'version'), ...select(module.pom, 'parent', 'version')]
    : [];
  return module?.resolve(stated)?.text;
}

/** A module of this build is taken as it is. Of any other artifact, the release that the snapshot led up to. */
export function replaceSnapshot(
  { coordinates }: RemedyOf<'replace-snapshot'>,
  build: BuildFiles,
): Change | undefined {
  const [, artifactId, ...rest] = coordinates.split(':');
  const snapshot = rest.at(-1)!;
  return editingPoms(build, (modules, editor) => {
    const release = versionOf(modules.find(({ id }) => id === artifactId)) ?? snapshot.replace(SNAPSHOT, '');
    for (const module of modules) {
      const references = descendants(module.pom).filter(
        (element) =>
          /^(parent|dependency|plugin)$/.test(element.name) && artifactIdOf(element) === artifactId,
      );
      for (const stated of select(references, 'version').map((version) => module.resolve(version)))
        if (stated?.text === snapshot) editor.replace(stated, release);
    }
  });
}
