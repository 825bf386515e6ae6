import { takeAll } from '../../src/merge/review.js';
import { Resolution } from '../../src/operations/resolve.js';
import { ConflictsRemain } from '../../src/system/errors.js';
import { withPrompts } from '../screen/load.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';
import { reportStep } from './next.js';

export const resolve: Handler<{ take?: 'mine' | 'generated' }> = (context, _args, { take }) =>
  changingProject(context, 'resolve', async (project) => {
    const resolution = await Resolution.open(project);
    const { paths } = resolution;
    if (take) await resolution.save(takeAll(await resolution.load(), take));
    const conflicts = await (!take && paths.length > 0 && context.isInteractive
      ? withPrompts(context.cancellation, async (ui) =>
          (await import('../screen/review-conflicts.js')).reviewConflicts(ui, project),
        )
      : resolution.close(context.work));
    const resolved = paths.filter((path) => !conflicts.includes(path));
    const { continueCarryOver, packagesInUpdate } = await import('../../src/operations/change-sources.js');
    const [updating] = conflicts.length === 0 ? await packagesInUpdate(project) : [];
    if (updating !== undefined) {
      return (await import('./sources.js')).concludeUpdate(
        context,
        project,
        updating,
        await continueCarryOver(project, updating, context.work),
      );
    }
    await reportStep(
      context,
      project,
      { resolved, conflicts },
      paths.length === 0 ? ['There are no conflicts.'] : resolved.map((path) => `Resolved ${path}.`),
    );
    if (conflicts.length > 0) throw new ConflictsRemain(conflicts);
  });
