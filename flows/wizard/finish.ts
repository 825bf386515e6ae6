import type { Line } from '../../components/Lines.js';
import { abortDryRun, finishDryRun } from '../../src/operations/finish.js';
import { lookUpLicenses } from '../../src/operations/kit-licenses.js';
import type { RecordedCommand } from '../../src/recording/command.js';
import { requireOpenDryRun } from '../../src/recording/dry-run.js';
import { openingFor } from '../../src/recording/opening.js';
import { reviewDryRun } from '../../src/recording/review.js';
import {
  isPlaceholder,
  type SecretAnswers,
  secretsKeptBefore,
  secretsOfBuild,
} from '../../src/recording/secret-commands.js';
import { maskSecrets } from '../../src/recording/secrets.js';
import { triage } from '../../src/recording/triage.js';
import { count, listSome, oneLine } from '../../src/system/text.js';
import { summariseLookUp } from '../messages/kit.js';
import {
  describeChangedSources,
  describeEffects,
  describeFinished,
  UNSEEN_COMMANDS,
} from '../messages/steps.js';
import { done, warning } from '../messages/tones.js';
import { enterShell } from './dry-run.js';
import { browseHistory } from './history.js';
import { offerPatch } from './patches.js';
import { nextRoute, type Route, type Session } from './session.js';

type Way = 'finish' | 'shell' | 'abort' | 'history' | 'leave';

function askWay({ ui }: Session, commands: RecordedCommand[]): Promise<Way | undefined> {
  const last = commands.at(-1);
  const ended = commands.filter(({ status }) => status !== 'cut off').length;
  const choices: { label: string; note?: string; value: Way }[] = [
    { label: 'Go back into the shell', note: 'same folder, same exported variables', value: 'shell' },
    { label: 'Finish it', note: 'choose the commands for build.sh', value: 'finish' },
    { label: 'Abort it', note: 'put back the sources and the kit', value: 'abort' },
    { label: 'History and undo', value: 'history' },
    { label: 'Leave', note: 'it stays open', value: 'leave' },
  ];
  return ui.choose({
    title: 'A dry run is open',
    details: [
      `${count(ended, 'command')} recorded so far.`,
      ...(last
        ? [`The last: ${oneLine(maskSecrets(last.text))}${last.reason ? ` (${last.reason})` : ''}`]
        : []),
    ],
    help: 'Every command that had ended is still recorded, however the shell was closed.',
    isFirst: true,
    initial: last?.ticked ? 'finish' : 'shell',
    choices,
  });
}

/** Changes `commands` in place, so that ticks outlast a look at another screen. */
async function chooseCommands(
  { ui }: Session,
  commands: RecordedCommand[],
  details: Line[],
): Promise<Way | undefined> {
  for (let cursor = Math.max(commands.length - 1, 0); ;) {
    const answer = await ui.list({
      title: 'Which commands belong in build.sh?',
      details,
      help: 'The ticked commands are run again on the build farm, each in the folder that it ran in. Accepting puts the sources back and keeps what the kit gained.',
      items: commands.map(({ text, ticked, reason }) => ({
        label: maskSecrets(text) || '(not kept)',
        ticked,
        note: reason,
      })),
      cursor,
      actions: [
        ['e', 'edit'],
        ['s', 'shell'],
        ['x', 'abort'],
      ],
    });
    commands.forEach((command, index) => (command.ticked = answer.ticked[index]!));
    const command = commands[(cursor = answer.cursor)];
    if (answer.key !== 'e') return ({ enter: 'finish', s: 'shell', x: 'abort' } as const)[answer.key];
    const text =
      command &&
      (await ui.text({
        title: 'Edit the command',
        help: 'It goes into build.sh as you write it here.',
        initial: command.text,
      }));
    if (text) commands[cursor] = triage({ ...command, text, status: 'unknown' });
    cursor = Math.max(cursor, 0);
  }
}

/** Asks of each seeming secret whether it is one. Undefined after Esc. */
async function askAboutSecrets(
  { ui, project }: Session,
  commands: RecordedCommand[],
): Promise<SecretAnswers | undefined> {
  const keptBefore = await secretsKeptBefore(project);
  const answers = new Map<string, boolean>();
  for (const value of secretsOfBuild(commands).filter((each) => !keptBefore.includes(each))) {
    const { text } = commands.find((command) => command.ticked && command.text.includes(value))!;
    const answer = await ui.choose({
      title: `Is ${isPlaceholder(value) ? `"${value}"` : 'the value shown as ***'} a secret?`,
      details: [oneLine(maskSecrets(text))],
      help: 'A secret stays out of git and build.sh, where an empty variable takes its place. The rest of the command is kept.',
      initial: isPlaceholder(value) ? 'keep' : 'omit',
      choices: [
        { label: 'Yes, leave the value out', value: 'omit' },
        { label: 'No, keep it', note: 'it goes into git and the source RPM', value: 'keep' },
      ],
    });
    if (answer === undefined) return undefined;
    answers.set(value, answer === 'keep');
  }
  return answers;
}

export async function finish(session: Session, isResuming = false): Promise<Route> {
  const { ui, project } = session;
  await session.showStep(isResuming ? 'dry-run' : 'finish');
  const dryRun = await requireOpenDryRun(project);
  const review = await ui.work('Looking at what the dry run did', (work) => reviewDryRun(project, work));
  const { commands, changedSources } = review;
  const details = [
    ...describeEffects(review),
    ...(changedSources.length > 0
      ? [warning(`Changed sources, to be put back: ${listSome(changedSources)}`)]
      : []),
    ...(review.mayLackCommands ? [warning(UNSEEN_COMMANDS)] : []),
  ];

  let way = isResuming || commands.length === 0 ? await askWay(session, commands) : 'finish';
  while (way === 'finish' || way === undefined) {
    await session.showStep('finish');
    way = await chooseCommands(session, commands, details);
    const secrets = way === 'finish' ? await askAboutSecrets(session, commands) : undefined;
    if (secrets) {
      const finished = await ui.work('Finishing the dry run', (work) =>
        finishDryRun(project, work, commands, secrets),
      );
      ui.say(...describeFinished({ ...finished, mayLackCommands: false }, false));
      ui.say(
        ...summariseLookUp(await ui.work('Looking up licences', (work) => lookUpLicenses(project, work))),
      );
      for (const name of finished.packages) await offerPatch(session, name, 'lost');
      return nextRoute(await session.status());
    }
    way ??= await askWay(session, commands);
  }

  if (way === 'history') return (await browseHistory(session)) ?? { step: 'overview' };
  if (way === 'leave') return { step: 'leave' };
  if (way === 'shell') return enterShell(session, dryRun, openingFor(project, project.path(dryRun.folder)));
  if (
    !(await ui.confirm(
      'Abort the dry run?',
      ['The sources and the kit go back to how they were before it.'],
      'Abort it',
    ))
  )
    return { step: 'finish', isResuming };
  const aborted = await ui.work('Aborting the dry run', (work) => abortDryRun(project, work));
  ui.say(
    done(`Aborted dry run ${aborted.number}`),
    ...describeChangedSources(aborted.changedSources, aborted.commit.slice(0, 10)),
  );
  return { step: 'overview' };
}
