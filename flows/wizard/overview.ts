import { hasConflicts, type Status } from '../../src/operations/status.js';
import { describeStanding } from '../messages/status.js';
import { browseHistory } from './history.js';
import { browseFindings } from './lint.js';
import { submitToObs } from './obs.js';
import { type MenuEntry, nextRoute, type Route, type Session, STEP_TITLES } from './session.js';

/** Does not ask if the project has only one package. */
async function choosePackage({ ui, project }: Session, title: string): Promise<string | undefined> {
  const names = project.packageNames();
  if (names.length === 1) return names[0];
  return ui.choose({
    title,
    help: 'Each folder of src/ is a package.',
    choices: names.map((name) => ({ label: name, value: name })),
  });
}

function menuEntries(session: Session, status: Status): MenuEntry[] {
  const { nextStep, nextPackage, packages, phase } = status;
  const isBuilt = packages.some(({ dryRun }) => dryRun !== undefined);
  const due = hasConflicts(status)
    ? 'Review the conflicts'
    : `${STEP_TITLES[nextStep]}${nextPackage ? ` (${nextPackage})` : ''}`;
  const forPackage = (step: 'dry-run' | 'update') => async (): Promise<Route | void> => {
    const name = await choosePackage(session, 'Which package?');
    if (name !== undefined) return { step, name };
  };
  return [
    [phase !== 'verified', `Continue: ${due}`, () => nextRoute(status)],
    [phase === 'verified', 'Submit to OBS', () => submitToObs(session)],
    [packages.length > 0, 'Add another package', () => ({ step: 'gather' })],
    [isBuilt, 'Record a build again', forPackage('dry-run')],
    [isBuilt, 'Move to a new release', forPackage('update')],
    [
      isBuilt && nextStep !== 'generate',
      'Change the answers and generate again',
      () => ({ step: 'generate' }),
    ],
    [phase === 'verified', 'Verify again', () => ({ step: 'verify' })],
    [packages.length > 0, 'Check the guidelines', () => browseFindings(session)],
    [true, 'The kit: contents, licences, sources', () => ({ step: 'kit' })],
    [true, 'History and undo', () => browseHistory(session)],
    [true, 'Leave', () => ({ step: 'leave' })],
  ];
}

/** The main menu: the first screen of an existing project, and the one to which Esc finally returns. */
export async function overview(session: Session): Promise<Route> {
  const status = await session.status();
  if (status.phase === 'dry-running') return nextRoute(status);
  await session.showStep(status.phase === 'verified' ? 'all done' : status.nextStep);
  const action = await session.ui.choose({
    title: `Where ${status.project} stands`,
    details: describeStanding(status),
    help: 'A step is stale when something that it was made from has changed since. The first line takes you to the step that is due.',
    isFirst: true,
    choices: menuEntries(session, status).flatMap(([isShown, label, value]) =>
      isShown ? { label, value } : [],
    ),
  });
  return (await action?.()) ?? { step: 'overview' };
}
