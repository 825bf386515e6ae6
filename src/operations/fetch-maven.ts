import { isPlainId, repositoryPath } from '../java/coordinates.js';
import { isInRange } from '../java/pom-profiles.js';
import type { Project } from '../project/layout.js';
import { Repositories } from '../remote/repositories.js';
import { Problem } from '../system/errors.js';
import { byVersion } from '../system/text.js';
import type { Work } from '../system/work.js';
import { addToKit, type KitAddition } from './kit-add.js';

const MAVEN = { groupId: 'org.apache.maven', artifactId: 'apache-maven' };
const MAVEN_3 = '[3,4)';

/** The range of Maven versions that a failed build asked for. */
export function demandedMaven(log: string): string | undefined {
  const demand =
    /Detected Maven Version: \S+ is not in the allowed range (\S+?)\.?$|requires Maven version (\d[\w.]*\w)/m.exec(
      log,
    );
  const range = demand?.[1] ?? demand?.[2];
  return range && (/^\d/.test(range) ? `[${range},)` : range);
}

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
