import { foreignKind } from '../../src/legacy/recognise.js';
import { findProject } from '../../src/project/layout.js';
import type { Handler } from '../commands/command.js';
import type { Context } from '../context.js';
import { withPrompts } from '../screen/load.js';
import { type Route, Session } from './session.js';
import { askAfterFailure } from './failure.js';

/** Each step is loaded when it is reached, so that the first screen is not kept waiting. */
async function visit(session: Session, route: Route): Promise<Route> {
  switch (route.step) {
    case 'init':
      return (await import('./init.js')).init(session);
    case 'example':
      return (await import('./example.js')).example(session, route.folder);
    case 'take-over':
      return (await import('./take-over.js')).takeOver(session);
    case 'resolve':
      return (await import('./resolve.js')).resolve(session);
    case 'overview':
      return (await import('./overview.js')).overview(session);
    case 'gather':
      return (await import('./gather.js')).gather(session, route.name);
    case 'dry-run':
      return (await import('./dry-run.js')).dryRun(session, route.name);
    case 'finish':
      return (await import('./finish.js')).finish(session, route.isResuming);
    case 'generate':
      return (await import('./generate.js')).generateStep(session);
    case 'verify':
      return (await import('./verify.js')).verifyStep(session);
    case 'kit':
      return (await import('./kit.js')).kitMenu(session);
    case 'update':
      return (await import('./update.js')).update(session, route.name);
    case 'leave':
      return { step: 'leave' };
  }
}

async function recover(session: Session, error: unknown, route: Route): Promise<Route> {
  const back: Route = { step: session.hasProject ? 'overview' : 'init' };
  const ways = { again: route, back, leave: { step: 'leave' } as const };
  return ways[await askAfterFailure(session.ui, error)];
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
        route = await visit(session, from).catch((error: unknown) => recover(session, error, from));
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
  await (await import('../commands/status.js')).status(context, [], {});
  context.print(['', ...BY_COMMANDS]);
};
