import { findPatchable, makePatch, type Patchable } from '../../src/operations/patch.js';
import { done } from '../messages/tones.js';
import type { Session } from './session.js';

const OFFERS: Record<keyof Patchable, { title: string; otherwise: string }> = {
  edited: {
    title: 'You have edited the sources. Keep that as a patch?',
    otherwise: 'gjp-wizard makes and names one later',
  },
  lost: {
    title: 'The dry run built these edits, now put back. Keep them as a patch?',
    otherwise: 'the RPM is built without them',
  },
};

/** Offers edits as a patch, where there are any. */
export async function offerPatch(
  { ui, project }: Session,
  name: string,
  kind: keyof Patchable,
): Promise<void> {
  const paths = (await ui.work('Looking for edits', (work) => findPatchable(project, name, work)))[kind];
  if (paths.length === 0) return;
  const { title, otherwise } = OFFERS[kind];
  const help = `A patch is applied by the spec, and carried over to new releases. Without one, ${otherwise}.`;
  const choices = [
    { label: 'Make a patch', value: true },
    { label: 'Not now', note: otherwise, value: false },
  ];
  if (!(await ui.choose({ title, details: paths, help, choices }))) return;
  // The build itself may have changed some of the files.
  const picked =
    kind === 'lost' && paths.length > 1
      ? await ui.list({
          title: 'Which of them did you edit?',
          help,
          items: paths.map((label) => ({ label, ticked: true })),
        })
      : undefined;
  const chosen = paths.filter((_, index) => picked?.ticked[index] ?? true);
  if (picked?.key === 'esc' || chosen.length === 0) return;
  const message = await ui.text({
    title: 'What does the patch do?',
    help: 'One line. It names the patch file too.',
    suggestion: 'Adapt the sources for packaging',
  });
  if (message === undefined) return;
  const { path } = await ui.work('Making the patch', (work) =>
    makePatch(project, { name, message, fromDryRun: kind === 'lost' && chosen }, work),
  );
  ui.say(done(`Wrote ${path}`));
}
