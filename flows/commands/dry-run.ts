import { realpathSync } from 'node:fs';
import { replayDryRun, scriptedDryRun } from '../../src/operations/dry-run.js';
import { abortDryRun, finishDryRun } from '../../src/operations/finish.js';
import { returnToGathering } from '../../src/operations/gather.js';
import { findPatchable } from '../../src/operations/patch.js';
import { startDryRun } from '../../src/operations/start-dry-run.js';
import type { Project } from '../../src/project/layout.js';
import { requireOnePackage } from '../../src/project/selection.js';
import { findOpenDryRun } from '../../src/recording/dry-run.js';
import { openingFor } from '../../src/recording/opening.js';
import { lastFolder, openShell } from '../../src/recording/shell.js';
import { UsageProblem } from '../../src/system/errors.js';
import { requireIsolation } from '../../src/system/isolation.js';
import { listSome } from '../../src/system/text.js';
import type { Context } from '../context.js';
import { shellGreeting } from '../messages/shell.js';
import { describeChangedSources, describeFinished } from '../messages/steps.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';
import { reportStep } from './next.js';

async function offerPatches(context: Context, project: Project): Promise<void> {
  for (const name of (await findOpenDryRun(project)) ? [] : project.packageNames()) {
    const { edited } = await findPatchable(project, name, context.work);
    if (edited.length > 0)
      context.tell(
        `Note: no patch holds your edits to ${listSome(edited)}. After the dry run, keep them with \`gjp patch MESSAGE\`.`,
      );
  }
}

export const dryRun: Handler<{ script?: string; replay?: boolean; network: boolean }> = (
  context,
  _args,
  { script, replay, network },
) =>
  changingProject(context, 'dry-run', async (project, completed) => {
    const folder = realpathSync(context.cwd);
    if ((replay && script !== undefined) || (!network && script === undefined)) {
      throw new UsageProblem('--replay goes alone, and --no-network goes with --script.', [
        'For a shell with no network: `gjp shell --no-network`.',
      ]);
    }
    await offerPatches(context, project);
    if (script !== undefined || replay) {
      if (completed === 'finish') return reportStep(context, project, {}, []);
      const output = context.json ? 'stderr' : 'terminal';
      const finished = await (script === undefined
        ? replayDryRun(project, requireOnePackage(project, folder), output, context.work)
        : scriptedDryRun(project, { script, folder, output, withoutNetwork: !network }, context.work));
      return reportStep(context, project, finished, describeFinished(finished, true));
    }
    const { dryRun, isNew } = await startDryRun(project, { from: folder, driver: 'own-shell' }, context.work);
    await reportStep(context, project, { number: dryRun.number, isNew }, [
      isNew ? `Started dry run ${dryRun.number}.` : `Dry run ${dryRun.number} is open already.`,
      'Build with `gjp mvn`, `gjp ant` or `gjp gradle`, so that downloads go to the kit.',
    ]);
  });

export const shell: Handler<{ network: boolean }> = (context, _args, { network }) =>
  changingProject(context, 'shell', async (project) => {
    if (!network) await requireIsolation();
    await offerPatches(context, project);
    // Commands piped in were written for the folder that they were piped in.
    const opening = process.stdin.isTTY
      ? openingFor(project, context.cwd)
      : { folder: realpathSync(context.cwd) };
    const { dryRun } = await startDryRun(
      project,
      { from: opening.folder, driver: 'recorded-shell' },
      context.work,
    );
    context.tell(...shellGreeting(opening, ', then run `gjp finish`'));
    await openShell(project, dryRun, {
      ...opening,
      withoutNetwork: !network,
      folder: (await lastFolder(project, dryRun)) ?? opening.folder,
    });
    await reportStep(context, project, { number: dryRun.number }, [
      `Dry run ${dryRun.number} is still open: \`gjp shell\` goes back in.`,
    ]);
  });

export const finish: Handler<{ abort?: boolean }> = (context, _args, { abort }) =>
  changingProject(context, 'finish', async (project, completed) => {
    if (completed === (abort ? 'abort' : 'finish')) return reportStep(context, project, {}, []);
    if (!abort) {
      const finished = await finishDryRun(project, context.work);
      return reportStep(context, project, finished, describeFinished(finished, true));
    }
    const aborted = await abortDryRun(project, context.work);
    await reportStep(context, project, aborted, [
      `Aborted dry run ${aborted.number}: src/ and the kit are as they were before it.`,
      ...describeChangedSources(aborted.changedSources, aborted.commit.slice(0, 10)),
    ]);
  });

export const gather: Handler = (context) =>
  changingProject(context, 'gather', async (project) => {
    const finished = (await findOpenDryRun(project)) && (await finishDryRun(project, context.work));
    await returnToGathering(project, context.work);
    await reportStep(context, project, { finished }, [
      ...(finished ? describeFinished(finished, true) : []),
      'Gathering: add sources with `gjp add`, and tools or jars with `gjp kit add`.',
    ]);
  });
