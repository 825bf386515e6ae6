import { resolve } from 'node:path';
import { addSources } from '../../src/operations/add.js';
import { checkMachine, checkPrograms } from '../../src/operations/doctor.js';
import { scriptedDryRun } from '../../src/operations/dry-run.js';
import { chooseExample, describeFallback, newExampleFolder } from '../../src/operations/examples.js';
import { ALL_OUTPUTS, generate } from '../../src/operations/generate/generate.js';
import { initObstacle, initProject } from '../../src/operations/init.js';
import { addInstalledTool } from '../../src/operations/kit-add.js';
import { lockProject } from '../../src/project/open.js';
import type { Project } from '../../src/project/layout.js';
import { Problem } from '../../src/system/errors.js';
import { detectBuild } from '../../src/tools/detect.js';
import type { Context } from '../context.js';
import { describeFinished, describeGenerated } from '../messages/steps.js';
import { warning } from '../messages/tones.js';
import type { Handler } from './command.js';
import { verifyAndReport } from './verify.js';

async function packageUnattended(context: Context, project: Project): Promise<number | void> {
  const { work } = context;
  const example = await chooseExample(work);
  context.tell(...describeFallback(example));
  const { name } = await addSources(project, { source: example.path, from: '/' }, work);
  const { folder, command, missing } = detectBuild(project, name);
  for (const tool of missing) await addInstalledTool(project, tool, work);

  context.tell(`Recording the build of ${name}: ${command}`);
  const finished = await scriptedDryRun(
    project,
    { script: command!, folder: project.path(folder), output: 'stderr' },
    work,
  );
  const generated = await generate(project, { kinds: ALL_OUTPUTS, packages: [name] }, work);
  context.print([
    ...describeFinished(finished, true),
    ...describeGenerated(generated),
    `The example project is in ${project.root}.`,
  ]);
  const result = { root: project.root, package: name, ...generated };
  const obstacle = (await checkMachine()).find((check) => check.name === 'namespaces' && !check.ok);
  if (!obstacle) return verifyAndReport(context, project, {}, result);
  context.report(result, [
    warning(`Not verified: this machine cannot cut a build off from the network. ${obstacle.remedy}`),
  ]);
}

export const demo: Handler = async (context, [dir]) => {
  const lacking = checkPrograms().find(({ ok, required }) => required && !ok);
  if (lacking) throw new Problem(`The demo needs ${lacking.name}: ${lacking.detail}.`, [lacking.remedy!]);
  const folder = dir === undefined ? newExampleFolder() : resolve(context.cwd, dir);
  const obstacle = initObstacle(folder);
  if (obstacle) throw new Problem(obstacle, ['Name a new folder, or none for a scratch one.']);
  if (context.isInteractive && !context.yes)
    return (await import('../wizard/wizard.js')).runWizard(context, { step: 'example', folder });

  const { project } = await initProject(folder, { distribution: 'opensuse' }, context.work);
  const lock = await lockProject(project, '`gjp demo`', context.work);
  return packageUnattended(context, project).finally(() => lock.release());
};
