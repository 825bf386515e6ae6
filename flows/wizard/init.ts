import type { Line } from '../../components/Lines.js';
import { checkPrograms } from '../../src/operations/doctor.js';
import { initObstacle, initProject } from '../../src/operations/init.js';
import { guessPackager } from '../../src/project/packager.js';
import { DISTRIBUTION_IDS, formatPackager, parsePackager } from '../../src/project/settings.js';
import { DISTRIBUTIONS } from '../../src/spec/distributions.js';
import { completePath, expandPath } from '../../src/system/typed-paths.js';
import { done } from '../messages/tones.js';
import type { Route, Session } from './session.js';

function describeMissingPrograms(): Line[] {
  // Other programs are reported only when a step needs them.
  const missing = checkPrograms().filter(
    ({ ok, required, name }) => !ok && (required || ['mvn', 'rpmbuild'].includes(name)),
  );
  return missing.map(({ name, required, detail, remedy }) => ({
    text: `No ${name} (${detail}). ${remedy}`,
    tone: required ? 'error' : 'warning',
  }));
}

function suggestFolder(cwd: string): string {
  const candidates = [
    '.',
    ...Array.from({ length: 50 }, (_, index) => `java-rpms${index === 0 ? '' : `-${index + 1}`}`),
  ];
  return candidates.find((folder) => !initObstacle(expandPath(folder, cwd))) ?? '';
}

export async function init(session: Session): Promise<Route> {
  const { ui, cwd } = session;
  await session.showStep('init');
  const start = await ui.choose<Route>({
    title: 'Turn a Java project into RPMs that build offline',
    details: describeMissingPrograms(),
    help: 'You build the project once while gjp-wizard watches. What the build downloads is kept as a "kit", and out come specs and archives that rebuild with no network.',
    isFirst: true,
    choices: [
      { label: 'Start a project', value: { step: 'init' } },
      { label: 'Try the bundled example', note: 'in a scratch folder', value: { step: 'example' } },
      { label: 'Leave', value: { step: 'leave' } },
    ],
  });
  if (start?.step !== 'init') return start!;

  for (let folder: string | undefined; ;) {
    const suggestion = suggestFolder(cwd);
    folder = await ui.text({
      title: 'Which folder should hold the project?',
      details: [`A new or empty one, relative to ${cwd}`],
      help: "It becomes a git repository with the sources, the kit and what is generated. The kit's package is named after it.",
      initial: folder,
      suggestion,
      complete: (text) => completePath(text, cwd),
      validate: (text) => initObstacle(expandPath(text, cwd)),
    });
    if (folder === undefined) return { step: 'init' };
    if (await createIn(session, expandPath(folder, cwd))) return { step: 'gather' };
  }
}

async function createIn(session: Session, folder: string): Promise<boolean> {
  const { ui } = session;
  for (;;) {
    const distribution = await ui.choose({
      title: 'Which distribution are you packaging for?',
      help: 'It decides how the specs are spelled. You can change it later.',
      choices: DISTRIBUTION_IDS.map((id) => ({ label: DISTRIBUTIONS[id].title, value: id })),
    });
    if (!distribution) return false;
    const known = await guessPackager();
    const packager = await ui.text({
      title: 'Who is the packager?',
      details: ['As Name <email>. You can leave it empty.'],
      help: "It signs the changelogs and the project's commits.",
      suggestion: known && formatPackager(known),
    });
    if (packager === undefined) continue;
    const { project } = await ui.work('Making the project', (work) =>
      initProject(folder, { distribution, packager: parsePackager(packager) }, work),
    );
    await session.openProject(project);
    ui.say(done(`Made a project for ${DISTRIBUTIONS[distribution].title} in ${project.root}`));
    return true;
  }
}
