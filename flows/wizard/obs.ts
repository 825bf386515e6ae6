import { isProjectCheckout } from '../../src/obs/checkout.js';
import { linkOutput } from '../../src/obs/link.js';
import { planSubmission, submit } from '../../src/operations/obs-commit.js';
import { runAttached } from '../../src/system/programs.js';
import { completePath, expandPath } from '../../src/system/typed-paths.js';
import { DEFAULT_MESSAGE, describeSubmission } from '../messages/obs.js';
import { done, warning } from '../messages/tones.js';
import type { Session } from './session.js';

export async function submitToObs({ ui, project, cwd }: Session): Promise<undefined> {
  if (!isProjectCheckout(project.path('output'))) {
    const folder = await ui.text({
      title: 'Where is the checkout of your OBS project?',
      details: ['Make one with: osc checkout PROJECT'],
      help: 'output/ becomes a link to it. Files there that are not ours are never removed.',
      complete: (text) => completePath(text, cwd),
      validate: (text) =>
        isProjectCheckout(expandPath(text, cwd))
          ? undefined
          : 'That is not the top folder of a project that osc checked out.',
    });
    if (folder === undefined) return undefined;
    const replaced = await ui.work('Linking', (work) => linkOutput(project, expandPath(folder, cwd), work));
    ui.say(
      done(`output/ is now a link to ${folder}`),
      ...replaced.map((path) => warning(`The checkout's own file is kept as ${path}`)),
    );
  }
  const submission = await ui.work('Comparing with the checkout', (work) => planSubmission(project, work));
  if (submission.packages.length === 0) ui.say(done(`${submission.target} has all of output/ already`));
  else if (await ui.confirm('Commit this?', describeSubmission(submission), 'Commit it')) {
    await ui.close();
    await submit(submission, DEFAULT_MESSAGE, (args, folder) =>
      runAttached(['osc', ...args], { cwd: folder }),
    );
    ui.say(done(`Committed to ${submission.target}`));
  }
  return undefined;
}
