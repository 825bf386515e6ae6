import { Problem } from '../system/errors.js';
import type { BuildContext } from './pom-profiles.js';
import type { Pom } from './pom.js';

const LONGEST_VALUE = 1e6;
const DEEPEST = 200;

function modelValues(pom: Pom): Map<string, string | undefined> {
  return new Map([
    ['groupId', pom.groupId],
    ['artifactId', pom.artifactId],
    ['version', pom.version],
    ['packaging', pom.packaging],
    ['name', pom.name],
    ['description', pom.description],
    ['url', pom.url],
    ['inceptionYear', pom.inceptionYear],
    ['organization.name', pom.organization],
    ['prerequisites.maven', pom.prerequisite],
    ['scm.url', pom.scm.url],
    ['scm.tag', pom.scm.tag],
    ['build.finalName', pom.finalName],
    ['parent.groupId', pom.parent?.groupId],
    ['parent.artifactId', pom.parent?.artifactId],
    ['parent.version', pom.parent?.version],
  ]);
}

/** Fills in `${...}` by Maven's order of precedence. An unknown property stays as it is written. */
export function interpolator(pom: Pom, context: BuildContext, path: string): (value: string) => string {
  const model = modelValues(pom);
  const resolved = new Map<string, string>();

  function lookUp(name: string): string | undefined {
    const [, field] = /^(?:project|pom)\.(.+)$/.exec(name) ?? [];
    const javaVersion = name === 'java.version' ? context.javaVersion : undefined;
    return (
      model.get(field ?? '') ??
      context.properties.get(name) ??
      pom.properties.get(name) ??
      javaVersion ??
      model.get(name)
    );
  }

  function expand(value: string, trail: string[]): string {
    let length = value.length;
    return value.replace(/\$\{([^${}]+)\}/g, (written, name: string) => {
      if (trail.includes(name)) {
        throw new Problem(
          `${path} has properties that refer to each other: ${[...trail, name].join(' -> ')}.`,
          ['Correct those properties in the POM.'],
        );
      }
      const raw = lookUp(name);
      if (raw === undefined) return written;
      if (trail.length < DEEPEST && !resolved.has(name)) resolved.set(name, expand(raw, [...trail, name]));
      const expanded = resolved.get(name);
      if (expanded === undefined || (length += expanded.length) > LONGEST_VALUE) {
        throw new Problem(`${path} has a property that expands without end: ${name}.`, [
          'Correct those properties in the POM.',
        ]);
      }
      return expanded;
    });
  }

  return (value) => expand(value, []);
}
