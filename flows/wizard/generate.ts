import { ALL_OUTPUTS, generate } from '../../src/operations/generate/generate.js';
import { describeGenerated } from '../messages/steps.js';
import { confirmPackage } from './answers.js';
import { offerPatch } from './patches.js';
import type { MenuEntry, Route, Session } from './session.js';

export async function generateStep(session: Session): Promise<Route> {
  const { ui, project } = session;
  await session.showStep('generate');
  const packages = (await session.status()).packages
    .filter(({ dryRun }) => dryRun !== undefined)
    .map(({ name }) => name);
  for (const name of packages) await offerPatch(session, name, 'edited');
  for (let at = 0; at < packages.length;) {
    at += (await confirmPackage(session, packages[at]!)) ? 1 : -1;
    if (at < 0) return { step: 'overview' };
  }

  const generated = await ui.work('Generating', (work) =>
    generate(project, { kinds: ALL_OUTPUTS, packages }, work),
  );
  ui.say(
    ...describeGenerated({
      ...generated,
      files: generated.files.filter(({ outcome }) => outcome !== 'unchanged'),
    }),
  );
  if (generated.conflicts.length > 0) return { step: 'resolve' };

  const readable = generated.files.map(({ path }) => path).filter((path) => /\.(spec|sh)$/.test(path));
  return session.showMenu(
    {
      title: 'The specs and archives are in output/',
      help: 'You can edit a spec or build.sh, beside the sources or in output/. Your edits are merged the next time that you generate.',
    },
    [
      [true, 'Verify: rebuild them with no network', () => ({ step: 'verify' })],
      ...readable.map((path): MenuEntry => [true, `Read ${path}`, () => session.showFile(path)]),
      [true, 'Change the answers', () => ({ step: 'generate' })],
      [true, 'Leave', () => ({ step: 'leave' })],
    ],
  );
}
