import { UsageProblem } from '../../src/errors.js';
import { addSources } from '../../src/gather/add-sources.js';
import { addInstalledTool, addToKit } from '../../src/gather/add-to-kit.js';
import { packageFolder } from '../../src/project/layout.js';
import { count } from '../../src/system/text.js';
import { detectBuild } from '../../src/tools/detect.js';
import { toolById } from '../../src/tools/tools.js';
import { describeBuild } from '../summaries.js';
import type { Handler } from './command.js';
import { changingProject } from './held.js';
import { type LimitOptions, limitsOf } from './limits.js';
import { reportStep } from './next.js';

export const add: Handler<LimitOptions & { name?: string }> = (context, [source], options) =>
  changingProject(context, 'add', async (project) => {
    const added = await addSources(
      project,
      { source: source!, from: context.cwd, name: options.name, ...limitsOf(options) },
      context.work,
    );
    const build = detectBuild(project, added.name);
    const folder = packageFolder(added.name);
    await reportStep(
      context,
      project,
      { ...added, folder, buildSystem: build.tool?.id, buildFolder: build.folder },
      [
        added.wasPresent
          ? `${folder} holds these sources already.`
          : `Added ${count(added.files, 'file')} to ${folder}.`,
        describeBuild(build),
      ],
    );
  });

export const kitAdd: Handler<LimitOptions & { system?: string }> = (context, [source], options) => {
  if ((source === undefined) === (options.system === undefined)) {
    throw new UsageProblem('Name either a source or an installed tool.', [
      'For example: `gjp kit add FILE`, or `gjp kit add --system maven`.',
    ]);
  }
  return changingProject(
    context,
    'kit add',
    async (project) => {
      const added = await (source === undefined
        ? addInstalledTool(project, toolById(options.system!), context.work)
        : addToKit(project, { source, from: context.cwd, ...limitsOf(options) }, context.work));
      await reportStep(context, project, added, [
        added.wasPresent ? `The kit holds ${added.path} already.` : `Added ${added.path}.`,
      ]);
    },
    { worksInShell: true },
  );
};
