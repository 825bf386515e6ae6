import { ALL_PARTS, generate } from '../../src/generate/generate.js';
import { decodeText } from '../../src/system/encoding.js';
import { readIfPresent } from '../../src/system/files.js';
import { describeGenerated } from '../summaries.js';
import { confirmPackage } from './answers.js';
import type { Place, Session } from './session.js';

export async function showFile({ ui, project }: Session, path: string): Promise<void> {
  const text = await decodeText(readIfPresent(project.path(path)) ?? Buffer.alloc(0));
  await ui.page({ title: path, lines: text.trimEnd().split('\n') });
}

export async function generateStep(session: Session): Promise<Place> {
  const { ui, project } = session;
  await session.showStep('generate');
  const packages = (await session.status()).packages
    .filter(({ dryRun }) => dryRun !== undefined)
    .map(({ name }) => name);
  for (let at = 0; at < packages.length;) {
    at += (await confirmPackage(session, packages[at]!)) ? 1 : -1;
    if (at < 0) return { step: 'overview' };
  }

  const generated = await ui.work('Generating', (work) =>
    generate(project, { parts: ALL_PARTS, packages }, work),
  );
  ui.say(
    ...describeGenerated({
      ...generated,
      files: generated.files.filter(({ outcome }) => outcome !== 'unchanged'),
    }),
  );
  if (generated.conflicts.length > 0) return { step: 'resolve' };

  const readable = generated.files.map(({ path }) => path).filter((path) => /\.(spec|sh)$/.test(path));
  for (;;) {
    const chosen = await ui.choose<Place | string>({
      title: 'The specs and archives are in output/',
      help: 'You can edit a spec or build.sh, beside the sources or in output/. Your edits are merged the next time that you generate.',
      choices: [
        { label: 'Done', value: { step: 'verify' } },
        ...readable.map((path) => ({ label: `Read ${path}`, value: path })),
        { label: 'Change the answers', value: { step: 'generate' } },
      ],
    });
    if (typeof chosen !== 'string') return chosen ?? { step: 'overview' };
    await showFile(session, chosen);
  }
}
