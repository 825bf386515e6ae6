import { addToKit } from '../../src/gather/add-to-kit.js';
import { pruneKit } from '../../src/kit/prune.js';
import { type KitEntry, reportKit } from '../../src/kit/report.js';
import { kitSbom } from '../../src/kit/sbom.js';
import { fetchSourceJars } from '../../src/kit/source-jars.js';
import { RESULTS } from '../../src/project/layout.js';
import { findPom } from '../../src/remote/get-pom.js';
import { getSource } from '../../src/remote/get-source.js';
import { GivenPom } from '../../src/remote/given-pom.js';
import { savePom, searchUrlsFor } from '../../src/remote/save-pom.js';
import { count, formatBytes } from '../../src/system/text.js';
import { completePath } from '../../src/system/typed-paths.js';
import { describePruned, describeSourceJars, describeTotals, entryColumns } from '../kit-lines.js';
import { done } from '../summaries.js';
import { describeFoundPom, describeFoundSource } from '../upstream-lines.js';
import { askSource } from './gather.js';
import type { Place, Session } from './session.js';

async function browse({ ui }: Session, artifacts: KitEntry[]): Promise<void> {
  for (let cursor = 0; ;) {
    const answer = await ui.list({
      title: 'What the kit holds',
      help: 'Copyleft artifacts without their sources come first, then those of unknown licence: whoever passes on the kit must answer for them.',
      items: artifacts.map(entryColumns).map(([label, , sources, , license]) => ({
        label: label!,
        note: `${sources!.startsWith('COPYLEFT') ? '! ' : ''}${license}`,
      })),
      cursor,
      enter: 'details',
    });
    const entry = artifacts[(cursor = Math.max(answer.cursor, 0))];
    if (answer.key === 'esc' || !entry) return;
    const [label, size, sources, origin, license] = entryColumns(entry);
    const details = [
      entry.path,
      `Size: ${size}`,
      `Licence: ${license}`,
      `Sources: ${sources!.toLowerCase()}`,
      `Came with: ${origin}`,
    ];
    await ui.choose({
      title: label!,
      details,
      help: '`gjp kit list` prints all of this as a table.',
      choices: [{ label: 'Back to the list', value: true }],
    });
  }
}

async function lookUpPom({ ui, project, cwd }: Session): Promise<void> {
  const subject = await ui.text({
    title: 'Which POM?',
    details: ['A jar, NAME-VERSION, or GROUP:ARTIFACT:VERSION.'],
    help: `It is looked for inside the jar, then by SHA-1, then by name, and saved in ${cwd}.`,
    complete: (text) => completePath(text, cwd),
  });
  if (!subject) return;
  const found = await ui.work('Looking for the POM', async (work) =>
    findPom({ subject, from: cwd, project, searchUrls: await searchUrlsFor(project) }, work),
  );
  ui.say(...describeFoundPom(found, savePom(found.content, subject, cwd)));
}

async function lookUpSources({ ui, project, cwd }: Session): Promise<void> {
  const location = await ui.text({
    title: 'The sources of which POM?',
    details: ['A file or a URL.'],
    help: `The sources jar is tried first, then the release's tag in git or Subversion. They are saved in ${cwd}.`,
    complete: (text) => completePath(text, cwd),
  });
  if (location)
    ui.say(
      ...describeFoundSource(
        await ui.work('Looking for the sources', (work) =>
          getSource(new GivenPom(location, cwd, project, work), cwd, undefined, work),
        ),
      ),
    );
}

export async function kitMenu(session: Session): Promise<Place> {
  const { ui, project, cwd } = session;
  const report = await ui.work('Reading the kit', (work) => reportKit(project, work));
  const obliged = report.artifacts.filter(({ isCopyleft, hasSources }) => isCopyleft && !hasSources).length;
  const changing = (change: () => Promise<unknown>) => async (): Promise<Place> => {
    await change();
    return { step: 'kit' };
  };
  async function writeSbom(): Promise<void> {
    const path = `${RESULTS}/kit.cdx.json`;
    project.write(
      project.path(path),
      `${JSON.stringify(await ui.work('Writing the SBOM', (work) => kitSbom(project, work)), null, 2)}\n`,
    );
    ui.say(done(`Wrote ${path}`));
  }
  async function add(): Promise<void> {
    const source = await askSource(session, 'What goes into the kit?');
    if (source)
      ui.say(
        done(
          `Added ${(await ui.work('Adding to the kit', (work) => addToKit(project, { source, from: cwd }, work))).path}`,
        ),
      );
  }
  return session.offer(
    {
      title: `The kit: ${count(report.artifacts.length, 'artifact')}, ${formatBytes(report.size)}`,
      details:
        obliged > 0
          ? [{ text: `${obliged} of them are copyleft and lack their sources.`, tone: 'warning' }]
          : [],
      help: 'The kit holds the prebuilt tools and libraries that the builds need. It is installed only on the build farm.',
    },
    [
      [true, 'Browse it', () => browse(session, report.artifacts)],
      [
        true,
        'Totals by licence',
        () => ui.page({ title: 'Totals by licence', lines: describeTotals(report) }),
      ],
      [
        true,
        'Fetch the sources of every jar',
        changing(async () =>
          ui.say(...describeSourceJars(await ui.work('Fetching', (work) => fetchSourceJars(project, work)))),
        ),
      ],
      [
        true,
        'Drop what no build uses',
        changing(async () =>
          ui.say(...describePruned(await ui.work('Pruning', (work) => pruneKit(project, work)))),
        ),
      ],
      [true, 'Write its SBOM (CycloneDX)', writeSbom],
      [true, 'Add a file, folder or archive', changing(add)],
      [true, "Find a jar's POM", () => lookUpPom(session)],
      [true, 'Find the sources for a POM', () => lookUpSources(session)],
    ],
  );
}
