import { isPlainId, repositoryPath } from '../java/coordinates.js';
import { isInRange } from '../java/pom-profiles.js';
import type { Project } from '../project/layout.js';
import { Repositories } from '../remote/repositories.js';
import { Cancelled, Problem } from '../system/errors.js';
import { byVersion } from '../system/text.js';
import type { Work } from '../system/work.js';
import { maven } from '../tools/maven.js';
import { findInKit } from '../tools/tools.js';
import { addToKit, type KitAddition } from './kit-add.js';

const MAVEN = { groupId: 'org.apache.maven', artifactId: 'apache-maven' };
const MAVEN_3 = '[3,4)';

async function newestIn(range: string, repositories: Repositories, work: Work): Promise<string> {
  const releases = (await repositories.versions(MAVEN, work))
    .filter((version) => /^[\d.]+$/.test(version) && isInRange(version, range))
    .sort(byVersion);
  // Maven 4 still breaks many builds, so it is taken only when asked for.
  const version = releases.findLast((release) => isInRange(release, MAVEN_3)) ?? releases.at(-1);
  if (version) return version;
  throw new Problem(`Your Maven repositories have no release of Maven in ${range}.`, [
    'Name a distribution yourself: `gjp kit add ARCHIVE`.',
  ]);
}

/** Maven publishes its own distributions as artifacts. `wanted` is a version or a range. */
export async function fetchMaven(project: Project, work: Work, wanted = MAVEN_3): Promise<KitAddition> {
  const repositories = await Repositories.open(project);
  const version = isPlainId(wanted) ? wanted : await newestIn(wanted, repositories, work);
  const archive = project.newScratchPath();
  await repositories.download(repositoryPath({ ...MAVEN, version }, 'tar.gz', 'bin'), archive, work);
  return addToKit(project, { source: archive, from: '/' }, work);
}

/** Whether a Maven in the range can be fetched, and would be the one that builds: the kit's newest. */
export async function canFetchMaven(project: Project, range: string, work: Work): Promise<boolean> {
  try {
    const version = await newestIn(range, await Repositories.open(project), work);
    return byVersion(`apache-maven-${version}`, findInKit(project, maven) ?? '') > 0;
  } catch (error) {
    if (error instanceof Problem && !(error instanceof Cancelled)) return false;
    throw error;
  }
}
