import { basename } from 'node:path';
import { formatCoordinates } from '../../src/java/coordinates.js';
import { isSpdxExpression } from '../../src/java/licenses.js';
import { type KitEntry, type KitReport, owesSources, reportKit } from '../../src/kit/report.js';
import { kitSbom } from '../../src/kit/sbom.js';
import { addToKit } from '../../src/operations/kit-add.js';
import { lookUpLicenses, settleLicense } from '../../src/operations/kit-licenses.js';
import { pruneKit } from '../../src/operations/kit-prune.js';
import { fetchSourceJars } from '../../src/operations/source-jars.js';
import { RESULTS } from '../../src/project/layout.js';
import { findPom } from '../../src/remote/get-pom.js';
import { getSource } from '../../src/remote/get-source.js';
import { GivenPom } from '../../src/remote/given-pom.js';
import { savePom, searchUrlsFor } from '../../src/remote/save-pom.js';
import { count, formatBytes } from '../../src/system/text.js';
import { completePath } from '../../src/system/typed-paths.js';
import {
  describeLookUp,
  describePruned,
  describeSettled,
  describeSourceJars,
  entryDetails,
  entryNote,
  totalColumns,
} from '../messages/kit.js';
import { done, warning } from '../messages/tones.js';
import { describeFoundPom, describeFoundSource } from '../messages/upstream.js';
import { askSource } from './gather.js';
import type { Route, Session } from './session.js';

/** False when the packager goes back. */
async function askLicense({ ui, project }: Session, entry: KitEntry): Promise<boolean> {
  const license = await ui.text({
    title: `The licence of ${entry.label}`,
    details: ['An SPDX expression, such as BSD-3-Clause.'],
    help: 'It is saved in gjp.json. It counts for the kit, and for every package that bundles this jar.',
    validate: (text) => (!text || isSpdxExpression(text) ? undefined : 'That is not an SPDX expression.'),
  });
  if (!license) return false;
  const name = entry.coordinates ? formatCoordinates(entry.coordinates) : basename(entry.path);
  ui.say(
    describeSettled(await ui.work('Saving', (work) => settleLicense(project, name, license, work)), license),
  );
  return true;
}

async function browse(session: Session, artifacts: KitEntry[]): Promise<Route | void> {
  const { ui } = session;
  for (let cursor = 0; ;) {
    const answer = await ui.list({
      title: 'What the kit holds',
      help: 'Copyleft artifacts without their sources come first, then those of unknown licence: whoever distributes the kit is responsible for them.',
      items: artifacts.map((entry) => ({ label: entry.label, note: entryNote(entry) })),
      cursor,
      enter: 'details',
    });
    const entry = artifacts[(cursor = Math.max(answer.cursor, 0))];
    if (answer.key === 'esc' || !entry) return;
    const action = await ui.choose({
      title: entry.label,
      details: entryDetails(entry),
      help: '`gjp kit list` prints all of this as a table.',
      choices: [
        { label: 'Back to the list', value: 'back' },
        { label: 'Set its licence', value: 'license' },
      ],
    });
    if (action === 'license' && (await askLicense(session, entry))) return { step: 'kit' };
  }
}

async function showTotals({ ui }: Session, { licenses }: KitReport): Promise<void> {
  await ui.list({
    title: 'Totals by licence',
    help: "The kit's License tag joins all of these.",
    items: licenses
      .map(totalColumns)
      .map(([artifacts, size, license]) => ({ label: license, note: `${artifacts}, ${size}` })),
    enter: 'close',
  });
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
  if (!location) return;
  const found = await ui.work('Looking for the sources', (work) =>
    getSource(new GivenPom(location, cwd, project, work), cwd, undefined, work),
  );
  ui.say(...describeFoundSource(found));
}

async function writeSbom({ ui, project }: Session): Promise<void> {
  const path = `${RESULTS}/kit.cdx.json`;
  const sbom = await ui.work('Writing the SBOM', (work) => kitSbom(project, work));
  project.write(project.path(path), `${JSON.stringify(sbom, null, 2)}\n`);
  ui.say(done(`Wrote ${path}`));
}

async function fetchSources({ ui, project }: Session): Promise<Route> {
  ui.say(...describeSourceJars(await ui.work('Fetching', (work) => fetchSourceJars(project, work))));
  return { step: 'kit' };
}

async function findLicenses({ ui, project }: Session): Promise<Route> {
  ui.say(...describeLookUp(await ui.work('Looking up licences', (work) => lookUpLicenses(project, work))));
  return { step: 'kit' };
}

async function prune({ ui, project }: Session): Promise<Route> {
  ui.say(...describePruned(await ui.work('Pruning', (work) => pruneKit(project, work))));
  return { step: 'kit' };
}

async function add(session: Session): Promise<Route | void> {
  const { ui, project, cwd } = session;
  const source = await askSource(session, 'What goes into the kit?', {
    detail: 'A file, a folder or a URL. An archive is unpacked, and a jar goes to kit/jars.',
  });
  if (!source) return;
  const { path } = await ui.work('Adding to the kit', (work) =>
    addToKit(project, { source, from: cwd }, work),
  );
  ui.say(done(`Added ${path}`));
  return { step: 'kit' };
}

export async function kitMenu(session: Session): Promise<Route> {
  const { ui, project } = session;
  const report = await ui.work('Reading the kit', (work) => reportKit(project, work));
  const withoutSources = report.artifacts.filter(owesSources).length;
  return session.showMenu(
    {
      title: `The kit: ${count(report.artifacts.length, 'artifact')}, ${formatBytes(report.size)}`,
      details:
        withoutSources > 0
          ? [warning(`Copyleft, and without their sources: ${count(withoutSources, 'artifact')}.`)]
          : [],
      help: 'The kit holds the prebuilt tools and libraries that the builds need. It is installed only on the build farm.',
    },
    [
      [true, 'Browse it', () => browse(session, report.artifacts)],
      [true, 'Totals by licence', () => showTotals(session, report)],
      [true, 'Fetch the sources of every jar', () => fetchSources(session)],
      [
        report.artifacts.some(({ license }) => !license),
        'Look up the unknown licences',
        () => findLicenses(session),
      ],
      [true, 'Drop what no build uses', () => prune(session)],
      [true, 'Write its SBOM (CycloneDX)', () => writeSbom(session)],
      [true, 'Add a file, folder or archive', () => add(session)],
      [true, "Find a jar's POM", () => lookUpPom(session)],
      [true, 'Find the sources for a POM', () => lookUpSources(session)],
    ],
  );
}
