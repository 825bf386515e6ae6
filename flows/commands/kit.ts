import { reportKit } from '../../src/kit/report.js';
import { kitSbom } from '../../src/kit/sbom.js';
import { pruneKit } from '../../src/operations/kit-prune.js';
import { fetchSourceJars } from '../../src/operations/source-jars.js';
import { EXIT } from '../../src/system/errors.js';
import { count, formatBytes } from '../../src/system/text.js';
import { describeEntries, describePruned, describeSourceJars, describeTotals } from '../messages/kit.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';
import { reportStep } from './next.js';
import { openProject } from './open.js';

export const list: Handler = async (context) => {
  const report = await reportKit(await openProject(context), context.work);
  const total = `${count(report.artifacts.length, 'artifact')}; the whole kit is ${formatBytes(report.size)}.`;
  context.report(report, [...describeEntries(report), '', ...describeTotals(report), total]);
};

export const sbom: Handler = async (context) => {
  const document = await kitSbom(await openProject(context), context.work);
  context.clearProgress();
  context.printJson(document);
};

export const prune: Handler = (context) =>
  changingProject(context, 'kit prune', async (project) => {
    const pruned = await pruneKit(project, context.work);
    await reportStep(context, project, pruned, describePruned(pruned));
    return pruned.verification?.ok === false ? EXIT.failed : EXIT.done;
  });

export const sourceJars: Handler = (context) =>
  changingProject(context, 'get-maven-source-jars', async (project) => {
    const result = await fetchSourceJars(project, context.work);
    await reportStep(context, project, result, describeSourceJars(result));
    return result.failed.length > 0 ? EXIT.failed : EXIT.done;
  });
