import type { Choice } from '../../components/Menu.js';
import type { Status } from '../../src/project/status.js';
import { describeStanding } from '../status-lines.js';
import { browseHistory } from './history.js';
import { nextPlace, type Place, type Session, STEP_TITLES } from './session.js';

/** Asks only where there is a choice. */
export async function choosePackage({ ui, project }: Session, title: string): Promise<string | undefined> {
  const names = project.packageNames();
  if (names.length === 1) return names[0];
  return ui.choose({
    title,
    help: 'Each folder of src/ is a package.',
    choices: names.map((name) => ({ label: name, value: name })),
  });
}

type Action = () => Place | Promise<Place | undefined>;

function actions(session: Session, status: Status): Choice<Action>[] {
  const { nextStep, nextPackage, packages } = status;
  const isBuilt = packages.some(({ dryRun }) => dryRun !== undefined);
  const recordAgain: Action = async () => {
    const name = await choosePackage(session, 'Which package do you want to build?');
    return name === undefined ? undefined : { step: 'dry-run', name };
  };
  const offered: [when: boolean, label: string, action: Action][] = [
    [
      true,
      `Continue: ${status.conflicts.length > 0 ? 'Review the conflicts' : STEP_TITLES[nextStep]}${nextPackage ? ` (${nextPackage})` : ''}`,
      () => nextPlace(status),
    ],
    [packages.length > 0, 'Add another package', () => ({ step: 'gather' })],
    [isBuilt, 'Record a build again', recordAgain],
    [
      isBuilt && nextStep !== 'generate',
      'Change the answers and generate again',
      () => ({ step: 'generate' }),
    ],
    [true, 'History and undo', () => browseHistory(session)],
    [true, 'Leave', () => ({ step: 'leave' })],
  ];
  return offered.flatMap(([when, label, value]) => (when ? { label, value } : []));
}

/** Where an existing project opens, and where going back ends. */
export async function overview(session: Session): Promise<Place> {
  const status = await session.status();
  if (status.phase === 'dry-running') return nextPlace(status);
  await session.showStep(status.phase === 'verified' ? 'all done' : status.nextStep);
  const action = await session.ui.choose({
    title: `Where ${status.project} stands`,
    details: describeStanding(status),
    help: 'A step is stale when something that it was made from has changed since. The first line takes you to the step that is due.',
    isFirst: true,
    choices: actions(session, status),
  });
  return (await action?.()) ?? { step: 'overview' };
}
