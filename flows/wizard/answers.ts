// The questions about one package that the Generate step asks. Each answer is saved as it is given.
import { relative } from 'node:path';
import type { Line } from '../../components/Lines.js';
import { isSpdxExpression, toSpdx } from '../../src/java/licenses.js';
import { previewPackage } from '../../src/operations/preview.js';
import type { InstallPlan } from '../../src/package/install-plan.js';
import { filterFor } from '../../src/package/plan/globs.js';
import { planInstall } from '../../src/package/plan/plan.js';
import { toRpmVersion } from '../../src/package/version.js';
import { choicesFor, FIELD_NAMES, type FieldName, readSettings } from '../../src/project/settings.js';
import { describeTree, describeVerdict, summariseFiles } from '../messages/plan.js';
import { warning } from '../messages/tones.js';
import { moreOptions } from './options.js';
import type { Session } from './session.js';

const FIELDS: Record<
  FieldName,
  { title: string; help: string; validate?: (text: string) => string | undefined }
> = {
  version: {
    title: 'Version',
    help: "Upstream's version. It is turned into one that rpm sorts rightly: 2.0-rc1 becomes 2.0~rc1.",
    validate: (text) => (toRpmVersion(text) ? undefined : 'Type a version, such as 1.0.'),
  },
  license: {
    title: 'License',
    help: 'An SPDX expression, such as Apache-2.0 or "MIT OR EPL-2.0". Left empty, it is flagged as unknown.',
    validate: (text) =>
      !text || isSpdxExpression(text) || toSpdx({ name: text })
        ? undefined
        : 'That is no SPDX expression. Try Apache-2.0, MIT or LicenseRef-NAME.',
  },
  summary: { title: 'Summary', help: 'One line of up to 79 characters.' },
  description: { title: 'Description', help: 'A few sentences. They are wrapped for you.' },
  url: { title: 'URL', help: "The project's home page." },
  source: {
    title: 'Source',
    help: "The address that upstream's archive is downloaded from. It becomes Source0.",
  },
};

/** False when the packager goes back. */
async function askField(session: Session, plan: InstallPlan, field: FieldName): Promise<boolean> {
  const { title, help, validate } = FIELDS[field];
  const { value, origin } = plan.fields[field];
  const isUnknown = origin === 'unknown';
  const initial = isUnknown ? '' : value;
  const said =
    field === 'license'
      ? plan.inspection.metadata.flatMap(({ unknownLicenses }) => unknownLicenses ?? [])
      : [];
  const details = [
    isUnknown
      ? `The sources do not settle it${said.length > 0 ? `: they say "${said.join('", "')}"` : ''}.`
      : `From ${origin}.`,
    help,
  ];
  const text = await session.ui.text({
    title: `${title} of ${plan.name}`,
    details,
    help,
    initial,
    validate,
  });
  if (text !== undefined && text !== initial)
    await session.saveAnswer(plan.name, { fields: { [field]: text } }, `the ${field}`);
  return text !== undefined;
}

async function askKind(session: Session, plan: InstallPlan): Promise<void> {
  const kind = await session.ui.choose({
    title: `What is ${plan.name}?`,
    details: [describeVerdict(plan)],
    help: 'An application gets commands, and private copies of its libraries. A library shares those of the distribution.',
    initial: plan.verdict.kind,
    choices: [
      { label: 'A library', note: 'other Java software uses it', value: 'library' as const },
      { label: 'An application', note: 'people run it', value: 'application' as const },
    ],
  });
  if (kind && kind !== plan.verdict.kind) await session.saveAnswer(plan.name, { kind }, 'the kind');
}

/** False when the packager goes back. */
async function chooseFiles(session: Session, plan: InstallPlan): Promise<boolean> {
  const { name, inspection } = plan;
  const candidates = plan.candidates.toSorted(
    (left, right) => Number(right.isInstalled) - Number(left.isInstalled),
  );
  const answer = await session.ui.list({
    title: `Which files does ${name} install?`,
    details: candidates.length === 0 ? [warning('The dry run produced no jar.')] : [],
    help: "These are what the dry run produced. Jars are installed without their version, where the distribution's rules want them.",
    items: candidates.map(({ path, isInstalled, reason }) => ({
      label: relative(inspection.sourceRoot, path),
      ticked: isInstalled,
      note: reason,
    })),
  });
  if (answer.key === 'esc') return false;
  if (candidates.every(({ isInstalled }, index) => isInstalled === answer.ticked[index])) return true;
  const wanted = candidates.filter((_, index) => answer.ticked[index]).map(({ path }) => path);
  await session.saveAnswer(name, { filter: filterFor(plan, wanted) }, 'the installed files');
  return true;
}

/** False when the packager goes back. */
export async function confirmPackage(session: Session, name: string): Promise<boolean> {
  const { ui, project } = session;
  const { inspection } = await ui.work(`Reading ${name}`, (work) => previewPackage(project, name, work));
  const asked = new Set<FieldName>();
  for (let lastOption: string | undefined; ;) {
    // No answer here changes what was inspected, so only the plan is made again.
    const plan = planInstall(inspection, choicesFor(await readSettings(project), name));
    const { fields } = plan;
    const missing = (['version', 'license'] as const).find(
      (field) => fields[field].origin === 'unknown' && !asked.has(field),
    );
    if (missing) {
      asked.add(missing);
      if (!(await askField(session, plan, missing))) return false;
      continue;
    }
    if (lastOption) {
      lastOption = await moreOptions(session, plan, lastOption);
      continue;
    }
    const chosen = await ui.choose<FieldName | 'accept' | 'kind' | 'tree' | 'options'>({
      title: `Is this right for ${name}?`,
      details: [
        describeVerdict(plan),
        ...plan.obstacles.map(({ message }): Line => ({ text: message, tone: 'error' })),
        ...plan.notes.map(warning),
      ],
      help: 'These go into the spec. They come from the POM, or from what else the sources say. Choose a line to change it; your answers are kept in gjp.json.',
      choices: [
        { label: 'Yes, go on', value: 'accept' },
        { label: 'Installs', note: summariseFiles(plan), value: 'tree' },
        { label: 'Kind', note: plan.verdict.kind, value: 'kind' },
        ...FIELD_NAMES.map((field) => ({
          label: FIELDS[field].title,
          note: fields[field].value || '(none)',
          value: field,
        })),
        { label: 'More options', note: 'commands, service, dependencies, subpackages', value: 'options' },
      ],
    });
    if (chosen === undefined) return false;
    if (chosen === 'options') lastOption = await moreOptions(session, plan);
    else if (chosen === 'kind') await askKind(session, plan);
    else if (chosen === 'tree') await ui.page({ title: `What ${name} installs`, lines: describeTree(plan) });
    else if (chosen !== 'accept') await askField(session, plan, chosen);
    else if (await chooseFiles(session, plan)) return true;
  }
}
