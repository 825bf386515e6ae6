import { replayDryRun } from '../../src/operations/dry-run.js';
import { ALL_OUTPUTS, generate } from '../../src/operations/generate/generate.js';
import { type Rebuild, verify } from '../../src/operations/verify.js';
import { tally } from '../messages/lint.js';
import { describeFinished } from '../messages/steps.js';
import { describeSuccesses, failureLines, failuresOf } from '../messages/verification.js';
import { browseFindings, findFaults } from './lint.js';
import { submitToObs } from './obs.js';
import type { MenuEntry, Route, Session } from './session.js';

/** Generates without asking, and says where to go: on to Verify, unless there are conflicts. */
async function regenerate(session: Session, name: string): Promise<Route> {
  const { conflicts } = await session.ui.work('Generating', (work) =>
    generate(session.project, { kinds: ALL_OUTPUTS, packages: [name] }, work),
  );
  return { step: conflicts.length > 0 ? 'resolve' : 'verify' };
}

export async function recordAgain(session: Session, name: string): Promise<Route> {
  const { ui, project } = session;
  await session.showStep('dry-run');
  ui.say(
    ...describeFinished(
      await ui.work(`Building ${name} again`, (work) => replayDryRun(project, name, work, work)),
      false,
    ),
  );
  return regenerate(session, name);
}

function mend(session: Session, failure: Rebuild, isPackage: boolean): Promise<Route> {
  const { name, diagnoses, log } = failure;
  const lacksArtifact = diagnoses.some(({ cause }) => cause === 'missing-artifact');
  return session.showMenu(
    {
      title: 'The offline build failed',
      details: failureLines(failure),
      help: 'A build farm would fail in the same way. The cause is read from the log.',
    },
    [
      [isPackage && lacksArtifact, 'Record the build again, then verify', () => recordAgain(session, name)],
      [true, 'Read the log', () => session.showFile(log, 'end')],
      [isPackage, 'Record the build with other commands', () => ({ step: 'dry-run', name })],
      [true, 'Verify again', () => ({ step: 'verify' })],
      [true, 'Leave', () => ({ step: 'leave' })],
    ],
  );
}

export async function verifyStep(session: Session): Promise<Route> {
  const { ui, project } = session;
  await session.showStep('verify');
  const verification = await ui.work('Rebuilding as a build farm would', (work) => verify(project, {}, work));
  ui.say(...describeSuccesses(verification));
  const [failure] = failuresOf(verification);
  if (failure) return mend(session, failure, failure !== verification.kit);

  const findings = await findFaults(session);
  await session.showStep('all done');
  const { packages, method } = verification;
  const perPackage = packages.flatMap(({ name, rpmlint, undeclaredTools = [] }): MenuEntry[] => [
    [
      undeclaredTools.length > 0,
      `Add ${undeclaredTools.map((tool) => tool.package).join(', ')} to the BuildRequires of ${name}`,
      async () => {
        await session.addBuildRequires(
          name,
          undeclaredTools.map((tool) => tool.package),
        );
        return regenerate(session, name);
      },
    ],
    [
      rpmlint !== undefined,
      `Read what rpmlint says of ${name}`,
      () => session.showFile(`rpms/${name}/rpmlint.log`),
    ],
  ]);
  return session.showMenu(
    {
      title: 'Verified: it builds offline',
      details: [
        ...(method === 'rpmbuild' ? [`The RPMs are in ${project.path('rpms')}`] : []),
        'Next, give the source RPMs to Copr, Koji or mock, or submit output/ to OBS.',
      ],
      help: 'The kit must be built first, for the packages need it at build time. Users never install it.',
    },
    [
      [true, 'Done', () => ({ step: 'leave' })],
      [findings.length > 0, `Review the guidelines: ${tally(findings)}`, () => browseFindings(session)],
      ...perPackage,
      [true, 'Submit to OBS', () => submitToObs(session)],
    ],
  );
}
