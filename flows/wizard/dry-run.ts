import type { Line } from '../../components/Lines.js';
import { abortDryRun } from '../../src/operations/finish.js';
import { repairForeseen } from '../../src/operations/repair/apply.js';
import { repairedCommand } from '../../src/operations/repair/commands.js';
import { diagnoseDryRun, foreseeFailures, proposeRepairs } from '../../src/operations/repair/propose.js';
import { startDryRun } from '../../src/operations/start-dry-run.js';
import type { DryRun } from '../../src/recording/dry-run.js';
import type { Opening } from '../../src/recording/opening.js';
import { availableJdks } from '../../src/recording/package-jdk.js';
import { findRecording } from '../../src/recording/recording.js';
import type { Repair } from '../../src/recording/repairs.js';
import { lastFolder, openShell, runScript } from '../../src/recording/shell.js';
import { firstErrors } from '../../src/repair/first-errors.js';
import { stoppingHangs } from '../../src/repair/watchdog.js';
import { requireIsolation } from '../../src/system/isolation.js';
import { detectBuild } from '../../src/tools/detect.js';
import { plannedLines, repairedLines, repairLabel } from '../messages/repairs.js';
import { shellGreeting } from '../messages/shell.js';
import { describeBuild } from '../messages/steps.js';
import { askJdk, confirmedJdk } from './jdk.js';
import { offerPatch } from './patches.js';
import { findRepairs, makeRepairs, REPAIR_HELP } from './repairs.js';
import type { Route, Session } from './session.js';

const KILLED = 137;

/** Lends the terminal to the recorded shell, where an earlier one of this dry run was left. */
export async function enterShell({ ui, project }: Session, dryRun: DryRun, opening: Opening): Promise<Route> {
  ui.say('', ...shellGreeting(opening, ', and the wizard goes on'));
  await ui.close();
  const status = await openShell(project, dryRun, {
    ...opening,
    folder: (await lastFolder(project, dryRun)) ?? opening.folder,
  });
  return { step: 'finish', isResuming: status === KILLED };
}

async function startRecording({ ui, project }: Session, folder: string): Promise<DryRun> {
  const { dryRun } = await ui.work('Starting the dry run', (work) =>
    startDryRun(project, { from: folder, driver: 'recorded-shell' }, work),
  );
  return dryRun;
}

interface Attempt {
  name: string;
  folder: string;
  /** Without its repairs. */
  command: string;
  /** The repairs made since the first attempt. */
  tried: Repair[];
}

/** Runs a command for the packager. After a failure they can have it repaired, or take over in the shell. */
async function runForPackager(session: Session, attempt: Attempt): Promise<Route> {
  const { ui, project } = session;
  const { name, folder, tried } = attempt;
  const script = await repairedCommand(project, name, attempt.command);
  const dryRun = await startRecording(session, folder);
  const { status, log, logPath } = await ui.work('Building', (work) => {
    work.progress({ label: script });
    return stoppingHangs(work, (output) => runScript(project, dryRun, { script, folder, output }));
  });
  ui.say({ text: `The build's log: ${logPath}`, tone: 'quiet' });
  if (status === 0) return { step: 'finish' };

  const faults = await diagnoseDryRun(project, name, log);
  const planned = await findRepairs(session, name, faults, tried);
  const known = faults.filter(({ cause }) => cause !== 'unknown');
  const repairAndRun = async (): Promise<Route> => {
    await ui.work('Putting the sources back', (work) => abortDryRun(project, work, { keepsDownloads: true }));
    return runForPackager(session, {
      ...attempt,
      tried: [...tried, ...(await makeRepairs(session, name, faults, tried))],
    });
  };
  return session.showMenu(
    {
      title: `The build failed with status ${status}`,
      details: [
        ...firstErrors(log)
          .slice(0, known.length > 0 ? 2 : undefined)
          .map((text): Line => ({ text, tone: 'quiet' })),
        ...(planned.length > 0
          ? plannedLines(planned)
          : known.map(({ message, manualStep }) => `${message} ${manualStep}`)),
      ],
      help: `The dry run is still open, and what was downloaded so far is in the kit. ${REPAIR_HELP} In the shell you can try other commands; those that fail stay out of build.sh.`,
    },
    [
      [planned.length > 0, repairLabel(planned), repairAndRun],
      [
        true,
        'Take over in the recorded shell',
        () => enterShell(session, dryRun, { folder, suggestion: script }),
      ],
      [true, 'Read the log', () => session.showFile(logPath, 'end')],
      [true, 'Finish or abort the dry run', () => ({ step: 'finish', isResuming: true })],
    ],
  );
}

export async function dryRun(session: Session, name: string): Promise<Route> {
  const { ui, project } = session;
  await session.showStep('dry-run');
  await offerPatch(session, name, 'edited');
  const jdk = await confirmedJdk(session, name);
  const build = detectBuild(project, name);
  const { command } = build;
  const withDocs = command && build.tool?.withApiDocs?.(command);
  const folder = project.path(build.folder);
  const repaired = command && (await repairedCommand(project, name, command));
  const foreseen = await ui.work('Reading the build files', async (work) =>
    proposeRepairs(project, name, await foreseeFailures(project, name, work), work),
  );
  const running =
    (script = '') =>
    (): Promise<Route> =>
      runForPackager(session, { name, folder, command: script, tried: [] });
  const repairingFirst = (script?: string) => async (): Promise<Route> => {
    ui.say(
      ...(await ui.work('Repairing', (work) => repairForeseen(project, name, work))).flatMap(repairedLines),
    );
    return running(script)();
  };
  const inShell = (withoutNetwork: boolean) => async (): Promise<Route> => {
    if (withoutNetwork) await requireIsolation();
    return enterShell(session, await startRecording(session, folder), {
      folder,
      suggestion: repaired,
      withoutNetwork,
    });
  };
  const isRecorded = (await findRecording(project, name))?.commands.some(({ ticked }) => ticked) ?? false;
  return session.showMenu(
    {
      title: `Build ${name} once, while gjp-wizard watches`,
      details: [
        `${describeBuild(build)}${jdk ? ` The JDK is Java ${jdk.release}.` : ''}`,
        ...plannedLines(foreseen),
      ],
      help: 'This is the dry run. What the build downloads stays in the kit, what it produces is noted, the sources are put back, and its commands become build.sh.',
    },
    [
      [
        isRecorded,
        'Run the recorded commands again',
        async () => (await import('./verify.js')).recordAgain(session, name),
      ],
      [foreseen.length > 0, `Repair that, and run: ${repaired}`, repairingFirst(command)],
      [command !== undefined, `Run: ${repaired}`, running(command)],
      [true, 'Open the recorded shell, to type the commands yourself', inShell(false)],
      [withDocs !== undefined, `Run it and make API docs too, for ${name}-javadoc`, repairingFirst(withDocs)],
      [isRecorded, 'Open the recorded shell with no network', inShell(true)],
      [
        availableJdks(project).length > 1,
        'Build with another JDK',
        async () => ((await askJdk(session, name)) ? { step: 'dry-run', name } : undefined),
      ],
    ],
  );
}
