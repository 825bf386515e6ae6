// The questions about one package that the Generate step asks. Each answer is saved as it is given.
import { relative } from 'node:path';
import { isSpdxExpression, toSpdx } from '../../src/java/licenses.js';
import { previewPackage } from '../../src/operations/preview.js';
import { stated } from '../../src/package/fields.js';
import type { PackageModel } from '../../src/package/model.js';
import { filterFor } from '../../src/package/produced.js';
import { toRpmVersion } from '../../src/package/version.js';
import { packageFolder } from '../../src/project/layout.js';
import { FIELD_NAMES, type FieldName } from '../../src/project/settings.js';
import { sourceRoot } from '../../src/tools/detect.js';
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
};

/** False when the packager goes back. */
async function askField(session: Session, { facts }: PackageModel, field: FieldName): Promise<boolean> {
  const { title, help, validate } = FIELDS[field];
  const { value, origin } = facts.fields[field];
  const isUnknown = origin === 'unknown';
  const initial = isUnknown ? '' : value;
  const said =
    field === 'license' ? facts.statements.flatMap(({ unknownLicenses }) => unknownLicenses ?? []) : [];
  const details = [
    isUnknown
      ? `The sources do not settle it${said.length > 0 ? `: they say "${said.join('", "')}"` : ''}.`
      : `From ${origin}.`,
    help,
  ];
  const text = await session.ui.text({
    title: `${title} of ${facts.name}`,
    details,
    help,
    initial,
    validate,
  });
  if (text !== undefined && text !== initial)
    await session.saveAnswer(facts.name, { fields: { [field]: text } }, `the ${field}`);
  return text !== undefined;
}

async function chooseFiles(session: Session, { facts }: PackageModel): Promise<boolean> {
  const { name, statements } = facts;
  const produced = facts.produced.toSorted(
    (left, right) => Number(right.isInstalled) - Number(left.isInstalled),
  );
  const root = sourceRoot(session.project, name);
  const folder = packageFolder(name);
  const answer = await session.ui.list({
    title: `Which files does ${name} install?`,
    details: produced.length === 0 ? [warning('The dry run produced no jar.')] : [],
    help: "These are what the dry run produced. Jars are installed without their version, where the distribution's rules want them.",
    items: produced.map(({ path, isInstalled, reason }) => ({
      label: relative(root, path),
      ticked: isInstalled,
      note: reason,
    })),
  });
  if (answer.key === 'esc') return false;
  if (produced.some(({ isInstalled }, index) => isInstalled !== answer.ticked[index])) {
    const wanted = produced.filter((_, index) => answer.ticked[index]).map(({ path }) => path);
    await session.saveAnswer(
      name,
      { filter: filterFor(produced, wanted, folder, stated(statements, 'version')?.value ?? '') },
      'the installed files',
    );
  }
  return true;
}

/** False when the packager goes back. */
export async function confirmPackage(session: Session, name: string): Promise<boolean> {
  const { ui, project } = session;
  const asked = new Set<FieldName>();
  for (let lastOption: string | undefined; ;) {
    const model = await ui.work(`Reading ${name}`, (work) => previewPackage(project, name, work));
    const { fields } = model.facts;
    const missing = (['version', 'license'] as const).find(
      (field) => fields[field].origin === 'unknown' && !asked.has(field),
    );
    if (missing) {
      asked.add(missing);
      if (!(await askField(session, model, missing))) return false;
      continue;
    }
    if (lastOption) {
      lastOption = await moreOptions(session, model, lastOption);
      continue;
    }
    const chosen = await ui.choose<FieldName | 'accept' | 'options'>({
      title: `Is this right for ${name}?`,
      details: model.notes.map(warning),
      help: 'These go into the spec. They come from the POM, or from what else the sources say. Choose a line to change it; your answers are kept in gjp.json.',
      choices: [
        { label: 'Yes, go on', value: 'accept' },
        ...FIELD_NAMES.map((field) => ({
          label: FIELDS[field].title,
          note: fields[field].value || '(none)',
          value: field,
        })),
        { label: 'More options', note: 'dependencies, subpackages, aliases, distribution', value: 'options' },
      ],
    });
    if (chosen === undefined) return false;
    if (chosen === 'options') lastOption = await moreOptions(session, model);
    else if (chosen !== 'accept') await askField(session, model, chosen);
    else if (await chooseFiles(session, model)) return true;
  }
}
