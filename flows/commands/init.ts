import { resolve } from 'node:path';
import { initProject } from '../../src/operations/init.js';
import { findProject } from '../../src/project/layout.js';
import { guessPackager } from '../../src/project/packager.js';
import { type DistributionId, parsePackager } from '../../src/project/settings.js';
import type { Handler } from './command.js';
import { reportStep } from './next.js';
import { openProject } from './open.js';

export const init: Handler<{ distro?: DistributionId; packager?: string }> = async (
  context,
  [dir = '.'],
  options,
) => {
  const packager = options.packager === undefined ? await guessPackager() : parsePackager(options.packager);
  const answers = { distribution: options.distro ?? 'opensuse', packager };
  const folder = resolve(context.cwd, dir);
  if (findProject(folder)?.root === folder) await openProject(context, folder);
  const { project, isNew } = await initProject(folder, answers, context.work);
  await reportStep(context, project, { root: project.root, isNew }, [
    isNew
      ? `Made a project in ${project.root}.`
      : `${project.root} is a project already, and stays as it is.`,
  ]);
};
