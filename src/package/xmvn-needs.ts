// What a build with the distribution's own Maven needs, and what the packager can take out of the POMs.
import { relative } from 'node:path';
import { parentOf } from '../system/paths.js';
import type { InstallPlan } from './install-plan.js';
import { isNameable, mvnName, nameOfDependency } from './maven-metadata.js';

export type NeedKind = 'parent' | 'plugin' | 'dependency' | 'module';

export interface Need {
  kind: NeedKind;
  /** "group:artifact", or a module's path. */
  id: string;
  /** As a BuildRequires. */
  requirement?: string;
  /** The POMs that name it. */
  poms: string[];
  isRemoved: boolean;
}

/** maven-local brings these, or they never run in a package's build. */
const BASIC_PLUGINS =
  /^org\.apache\.maven\.plugins:maven-(compiler|jar|resources|surefire|install|deploy|clean|site|release)-plugin$/;

export const REMOVAL_CHOICES = {
  parent: 'removeParents',
  plugin: 'removePlugins',
  dependency: 'removeDependencies',
  module: 'disableModules',
} as const;

const idOf = ({ groupId, artifactId }: { groupId: string; artifactId: string }): string =>
  `${groupId}:${artifactId}`;

export function findNeeds({ inspection: { modules: poms }, choices }: InstallPlan): Need[] {
  const needs = new Map<string, Need>();
  const isOwn = (id: string): boolean => poms.some((pom) => idOf(pom) === id);
  const isRemoved = (kind: NeedKind, id: string): boolean =>
    choices[REMOVAL_CHOICES[kind]]?.some(
      (entry) => entry === id || (entry.startsWith(':') && id.endsWith(entry)),
    ) ?? false;
  function note(kind: NeedKind, id: string, pom: string, name?: Parameters<typeof mvnName>[0]): void {
    if (name && (isOwn(id) || !isNameable(name))) return;
    const requirement = name && mvnName(name);
    const key = `${kind} ${requirement ?? id}`;
    needs.set(key, {
      kind,
      id,
      requirement,
      poms: [...(needs.get(key)?.poms ?? []), pom],
      isRemoved: isRemoved(kind, id),
    });
  }

  const moduleOf = (path: string): string => relative(parentOf(poms[0]!.path), parentOf(path));
  for (const pom of poms) {
    const module = moduleOf(pom.path);
    if (module) note('module', module, pom.path);
    if (choices.disableModules?.some((disabled) => `${module}/`.startsWith(`${disabled}/`))) continue;
    // What a parent outside the sources names is that parent's package's to require.
    if (pom.parent)
      note('parent', idOf(pom.parent), pom.path, {
        groupId: pom.parent.groupId,
        artifactId: pom.parent.artifactId,
        extension: 'pom',
      });
    for (const plugin of pom.declared.plugins)
      if (!BASIC_PLUGINS.test(idOf(plugin))) note('plugin', idOf(plugin), pom.path, plugin);
    for (const dependency of pom.declared.dependencies)
      note('dependency', idOf(dependency), pom.path, nameOfDependency(dependency));
  }
  return [...needs.values()];
}
