// Gradle's cache is tied to the repositories' addresses and, before 6.1, to its own path. As a plain
// Maven repository, the same files serve any Gradle, anywhere.
import { join } from 'node:path';
import { create } from 'xmlbuilder2';
import { artifactAt, repositoryFolder } from '../java/coordinates.js';
import type { Step } from '../snapshots/step.js';
import { deleteEntry, filesBelow, isBelow, parentOf, setEntry } from '../snapshots/tree.js';
import { byVersion } from '../system/text.js';
import { readTemplate } from '../templates.js';

const REPOSITORY = 'kit/gradle-repo';

interface ModuleMetadata {
  variants?: { files?: { name: string; url: string }[] }[];
}

/** Gradle's module metadata may give a file another address than its name. */
async function placeAtAddresses(step: Step, path: string): Promise<void> {
  const { variants = [] } = JSON.parse((await step.read(path))!.toString()) as ModuleMetadata;
  for (const { name, url } of variants.flatMap(({ files = [] }) => files)) {
    const [entry, address] = [step.tree.get(join(parentOf(path), name)), join(parentOf(path), url)];
    if (entry && isBelow(REPOSITORY, address)) setEntry(step.tree, address, entry);
  }
}

/** What a version range or "1.+" is resolved against. */
async function listVersions(step: Step): Promise<void> {
  const versions = new Map<string, string[]>();
  for (const path of filesBelow(step.tree, REPOSITORY)) {
    const artifact = artifactAt(path);
    const folder = parentOf(parentOf(path));
    if (artifact?.extension === 'pom')
      versions.set(folder, [...(versions.get(folder) ?? []), artifact.version]);
  }
  for (const [folder, version] of versions) {
    const metadata = { metadata: { versioning: { versions: { version: version.sort(byVersion) } } } };
    await step.put(`${folder}/maven-metadata.xml`, `${create(metadata).end({ prettyPrint: true })}\n`);
  }
}

export async function harvestCache(step: Step, home: string): Promise<void> {
  const { tree } = step;
  const cache = `${home}/caches/modules-2/files-2.1`;
  const placed = filesBelow(tree, cache).flatMap((path) => {
    const [groupId = '', artifactId = '', version = '', , file] = path.slice(cache.length + 1).split('/');
    const target = `${REPOSITORY}/${repositoryFolder({ groupId, artifactId, version })}/${file}`;
    if (file) setEntry(tree, target, tree.get(path)!);
    return file ? target : [];
  });
  deleteEntry(tree, `${home}/caches`);
  for (const path of placed.filter((file) => file.endsWith('.module'))) await placeAtAddresses(step, path);
  await listVersions(step);

  if (tree.has(REPOSITORY) || filesBelow(tree, home).length > 0)
    await step.put(`${home}/init.d/offline.gradle`, readTemplate('offline.gradle'));
  else deleteEntry(tree, home);
}
