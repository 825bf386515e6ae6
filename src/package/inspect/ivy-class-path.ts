// The run-time dependencies of an ivy.xml, followed through the descriptors in Ivy's cache.
import { filesBelow } from '../../git/tree.js';
import { child, children, parseXml, type XmlElement } from '../../java/xml.js';
import { identifyArtifact, type StoredArtifact } from '../../kit/layouts.js';
import { packageFolder } from '../../project/layout.js';
import type { ProjectFiles } from '../../project/project-files.js';
import { byVersion } from '../../system/text.js';
import type { Located, ResolvedBuild } from './class-paths.js';
import { shallowestFile } from './source-search.js';

/** A module names its configurations as it likes. These are the customary ones, and those of a converted POM. */
const AT_RUN_TIME = /^(\*|default|master|compile|runtime)$/;

function runtimeDependencies(module: XmlElement | undefined): XmlElement['attributes'][] {
  const fallback = ['dependencies', 'configurations']
    .map((name) => child(module, name)?.attributes.defaultconf)
    .find(Boolean);
  const isNeeded = (mappings: string): boolean =>
    mappings
      .split(';')
      .flatMap((mapping) => mapping.split('->')[0]!.split(','))
      .some((configuration) => AT_RUN_TIME.test(configuration.trim()));
  return children(module, 'dependencies')
    .filter(({ name, attributes }) => name === 'dependency' && isNeeded(attributes.conf ?? fallback ?? '*'))
    .map(({ attributes }) => attributes);
}

function cachedJars({ tree }: ProjectFiles): (StoredArtifact & { source: string })[] {
  return filesBelow(tree, 'kit/ivy/cache').flatMap((source) => {
    const artifact = source.endsWith('.jar') ? identifyArtifact(source, tree) : undefined;
    return artifact && !/^(sources|javadoc|tests)$/.test(artifact.classifier ?? '')
      ? { ...artifact, source }
      : [];
  });
}

/** Ivy downloads no jar of a module that it excludes or evicts, so the cache shows which it took. */
export async function readIvyClassPath(files: ProjectFiles, name: string): Promise<ResolvedBuild[]> {
  async function dependenciesIn(path: string): Promise<XmlElement['attributes'][]> {
    const bytes = await files.read(path);
    return runtimeDependencies(bytes && (await parseXml(bytes, path).catch(() => undefined)));
  }
  const own = shallowestFile(files, name, /^ivy\.xml$/);
  if (own === undefined) return [];
  const cached = cachedJars(files);
  const queue = await dependenciesIn(own);
  const seen = new Set<string>();
  const classPath: Located[] = [];
  for (const { org, name: module, rev = '' } of queue) {
    if (seen.has(`${org}:${module}`)) continue;
    seen.add(`${org}:${module}`);
    const jars = cached.filter(({ groupId, artifactId }) => groupId === org && artifactId === module);
    const versions = jars.map(({ version }) => version).sort(byVersion);
    const taken = versions.includes(rev) ? rev : versions.at(-1);
    if (taken === undefined) continue;
    classPath.push(...jars.filter(({ version }) => version === taken));
    queue.push(...(await dependenciesIn(`kit/ivy/cache/${org}/${module}/ivy-${taken}.xml`)));
  }
  return [{ output: packageFolder(name), classPath, isPartial: true }];
}
