import { demandedMaven, fetchMaven } from '../../src/operations/fetch-maven.js';
import { startDryRun } from '../../src/operations/start-dry-run.js';
import type { DryRun } from '../../src/recording/dry-run.js';
import type { Opening } from '../../src/recording/opening.js';
import { findRecording } from '../../src/recording/recording.js';
import { lastFolder, openShell, runScript } from '../../src/recording/shell.js';
import { failingTests } from '../../src/repair/diagnosis.js';
import { firstErrors } from '../../src/repair/first-errors.js';
import { requireIsolation } from '../../src/system/isolation.js';
import { type Build, detectBuild } from '../../src/tools/detect.js';
import { shellGreeting } from '../messages/shell.js';
import { describeBuild } from '../messages/steps.js';
import { done } from '../messages/tones.js';
import { offerPatch } from './patches.js';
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

/** Runs commands for the packager. After a failure they can look at the log and take over in the shell. */
async function runForPackager(
  session: Session,
  dryRun: DryRun,
  script: string,
  build: Build,
): Promise<Route> {
  const { ui, project } = session;
  const folder = project.path(build.folder);
  const { status, log, logPath } = await ui.work('Building', (work) => {
    work.progress({ label: script });
    return runScript(project, dryRun, { script, folder, output: work });
  });
  ui.say({ text: `The build's log: ${logPath}`, tone: 'quiet' });
  if (status === 0) return { step: 'finish' };
  const mavenRange = demandedMaven(log);
  const untested = failingTests(log).length > 0 ? build.tool?.withoutTests?.(script) : undefined;
  for (;;) {
    const way = await ui.choose({
      title: `The build failed with status ${status}`,
      details: firstErrors(log).map((text) => ({ text, tone: 'quiet' })),
      help: 'The dry run is still open, and what was downloaded so far is in the kit. In the shell you can try other commands; those that fail stay out of build.sh.',
      choices: [
        ...(mavenRange ? [{ label: 'Fetch the Maven that it needs, and run it again', value: 'maven' }] : []),
        ...(untested ? [{ label: 'Run it again without the tests', value: 'untested' }] : []),
        { label: 'Take over in the recorded shell', value: 'shell' },
        { label: 'Read the log', value: 'log' },
        { label: 'Finish or abort the dry run', value: 'finish' },
      ],
    });
    if (way === 'shell') return enterShell(session, dryRun, { folder, suggestion: script });
    if (way === 'untested') return runForPackager(session, dryRun, untested!, build);
    if (way === 'maven') {
      const { path } = await ui.work('Fetching Maven', (work) => fetchMaven(project, work, mavenRange));
      ui.say(done(`Added ${path}`));
      return runForPackager(session, dryRun, script, build);
    }
    if (way !== 'log') return { step: 'finish', isResuming: true };
    await session.showFile(logPath, 'end');
  }
}

export async function dryRun(session: Session, name: string): Promise<Route> {
  const { ui, project } = session;
  await session.showStep('dry-run');
  await offerPatch(session, name, 'edited');
  const build = detectBuild(project, name);
  const { command } = build;
  const withDocs = command && build.tool?.withApiDocs?.(command);
  const folder = project.path(build.folder);
  const start = async (): Promise<DryRun> =>
    (
      await ui.work('Starting the dry run', (work) =>
        startDryRun(project, { from: folder, driver: 'recorded-shell' }, work),
      )
    ).dryRun;
  const running =
    (script = '') =>
    async (): Promise<Route> =>
      runForPackager(session, await start(), script, build);
  const inShell = (withoutNetwork: boolean) => async (): Promise<Route> => {
    if (withoutNetwork) await requireIsolation();
    return enterShell(session, await start(), { folder, suggestion: command, withoutNetwork });
  };
  const isRecorded = (await findRecording(project, name))?.commands.some(({ ticked }) => ticked) ?? false;
  return session.showMenu(
    {
      title: `Build ${name} once, while gjp-wizard watches`,
      details: [describeBuild(build)],
      help: 'This is the dry run. What the build downloads stays in the kit, what it produces is noted, the sources are put back, and its commands become build.sh.',
    },
    [
      [
        isRecorded,
        'Run the recorded commands again',
        async () => (await import('./verify.js')).recordAgain(session, name),
      ],
      [command !== undefined, `Run: ${command}`, running(command)],
      [true, 'Open the recorded shell, to type the commands yourself', inShell(false)],
      [withDocs !== undefined, `Run it and make API docs too, for ${name}-javadoc`, running(withDocs)],
      [isRecorded, 'Open the recorded shell with no network', inShell(true)],
    ],
  );
}
