import { foreignKind } from '../../src/legacy/recognise.js';
import { findProject } from '../../src/project/layout.js';
import type { Handler } from '../commands/command.js';
import { status } from '../commands/status.js';
import type { Context } from '../context.js';
import { withPrompts } from '../screen/load.js';
import { dryRun } from './dry-run.js';
import { example } from './example.js';
import { askAfterFailure } from './failure.js';
import { finish } from './finish.js';
import { gather } from './gather.js';
import { generateStep } from './generate.js';
import { init } from './init.js';
import { kitMenu } from './kit.js';
import { overview } from './overview.js';
import { resolve } from './resolve.js';
import { type Route, Session } from './session.js';
import { takeOver } from './take-over.js';
import { update } from './update.js';
import { verifyStep } from './verify.js';

async function runStep(session: Session, route: Route): Promise<Route> {
  switch (route.step) {
    case 'init':
      return init(session);
    case 'example':
      return example(session, route.folder);
    case 'take-over':
      return takeOver(session);
    case 'resolve':
      return resolve(session);
    case 'overview':
      return overview(session);
    case 'gather':
      return gather(session, route.name);
    case 'dry-run':
      return dryRun(session, route.name);
    case 'finish':
      return finish(session, route.isResuming);
    case 'generate':
      return generateStep(session);
    case 'verify':
      return verifyStep(session);
    case 'kit':
      return kitMenu(session);
    case 'update':
      return update(session, route.name);
    case 'leave':
      return { step: 'leave' };
  }
}

async function recover(session: Session, error: unknown, route: Route): Promise<Route> {
  const back: Route = { step: session.hasProject ? 'overview' : 'init' };
  const routes = { again: route, back, leave: { step: 'leave' } as const };
  return routes[await askAfterFailure(session.ui, error)];
}

export function runWizard(context: Context, start?: Route): Promise<void> {
  return withPrompts(context.cancellation, async (ui) => {
    const session = new Session(ui, context.cwd);
    try {
      const project = start ? undefined : findProject(context.cwd);
      if (project) await session.openProject(project);
      const opening = project ? (foreignKind(project) ? 'take-over' : 'overview') : 'init';
      for (let route: Route = start ?? { step: opening }; route.step !== 'leave';) {
        const from: Route = route;
        route = await runStep(session, from).catch((error: unknown) => recover(session, error, from));
      }
      if (session.hasProject) ui.say(`Run gjp-wizard in ${session.project.root} to carry on.`);
    } finally {
      session.closeProject();
    }
  });
}

const BY_COMMANDS = [
  'The wizard needs a terminal. The same steps as commands:',
  '  gjp init DIR && cd DIR',
  '  gjp add ARCHIVE',
  '  gjp kit add --system maven',
  "  gjp dry-run --script 'cd src/NAME/FOLDER && mvn package'",
  '  gjp generate-all',
  '  gjp verify',
  '`gjp demo` packages an example, and `gjp --help` lists every command.',
];

export const wizard: Handler = async (context) => {
  if (context.isInteractive) return runWizard(context);
  if (!findProject(context.cwd))
    return context.report({ project: null, next: 'gjp init DIR' }, [
      'There is no project here yet.',
      ...BY_COMMANDS,
    ]);
  await status(context, [], {});
  context.print(['', ...BY_COMMANDS]);
};
