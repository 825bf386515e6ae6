import { takeAll } from '../../src/merge/review.js';
import { Resolution } from '../../src/operations/resolve.js';
import { ResultDoesNotParse } from '../../src/operations/syntax-check.js';
import { ConflictsRemain } from '../../src/system/errors.js';
import { withPrompts } from '../screen/load.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';
import { reportStep } from './next.js';

export const resolve: Handler<{ take?: 'mine' | 'generated'; force?: boolean }> = (
  context,
  _args,
  { take, force },
) =>
  changingProject(context, 'resolve', async (project) => {
    const resolution = await Resolution.open(project, { checksSyntax: !force });
    const { paths } = resolution;
    if (take) await resolution.save(takeAll(await resolution.load(), take));
    const conflicts = await (!take && paths.length > 0 && context.isInteractive
      ? withPrompts(context.cancellation, async (ui) =>
          (await import('../screen/review-conflicts.js')).reviewConflicts(ui, resolution),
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
    const { faults } = resolution;
    const isIdle = paths.length + faults.length === 0;
    await reportStep(
      context,
      project,
      { resolved, conflicts, syntaxErrors: faults },
      isIdle ? ['There are no conflicts.'] : resolved.map((path) => `Resolved ${path}.`),
    );
    if (faults.length > 0) throw new ResultDoesNotParse(faults);
    if (conflicts.length > 0) throw new ConflictsRemain(conflicts);
  });
