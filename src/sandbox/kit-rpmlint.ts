// rpmlint takes seconds on a kit, so its log is kept until the kit's files in output/ change.
import { writeFileSync } from 'node:fs';
import type { Project } from '../project/layout.js';
import { readIfPresent } from '../system/files.js';
import type { Work } from '../system/work.js';
import type { Job } from './job.js';
import { stampOfOutput } from './proof.js';
import type { Rpmlint, RpmlintReport } from './rpmlint.js';

export async function lintKit(
  project: Project,
  rpmlint: Rpmlint,
  job: Job,
  rpms: string[],
  work: Work,
): Promise<RpmlintReport | undefined> {
  const cache = project.local('kit-rpmlint');
  const heading = `${stampOfOutput(project, [job.name])}\n`;
  const cached = readIfPresent(cache)?.toString();
  if (cached?.startsWith(heading)) {
    writeFileSync(job.rpmlintLog, cached.slice(heading.length));
    return rpmlint.parse(cached);
  }
  const report = await rpmlint.run(job, rpms, work);
  if (report) project.write(cache, `${heading}${readIfPresent(job.rpmlintLog)!.toString()}`);
  return report;
}
