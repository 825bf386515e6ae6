import type { Choice } from '../../components/Menu.js';
import { errorMessage } from '../../src/errors.js';
import { amendChoices } from '../../src/project/choices.js';
import { readSettings } from '../../src/project/settings.js';
import { DISTRIBUTION_IDS, DISTRIBUTIONS } from '../../src/rpm/distributions.js';
import type { PackageModel } from '../../src/rpm/model.js';
import { LIST_CHOICES, type ListChoice } from '../choice-flags.js';
import type { Session } from './session.js';

async function askList(
  session: Session,
  { facts, artifacts }: PackageModel,
  choice: ListChoice,
): Promise<void> {
  const split = (text: string): string[] =>
    text
      .split(',')
      .map((value) => value.trim())
      .filter(Boolean);
  const names = new Set(
    artifacts.flatMap(({ coordinates }) =>
      coordinates ? `${coordinates.groupId}:${coordinates.artifactId}` : [],
    ),
  );
  const text = await session.ui.text({
    title: choice.title,
    details: [
      `Separate several with commas. For example: ${choice.example}`,
      ...(choice.example.includes(':') ? [`Artifacts: ${[...names].join(', ')}`] : []),
    ],
    help: 'Artifacts are picked as group:artifact, where either part may be empty or hold a *. An empty line forgets the choice.',
    initial: choice.read(facts.choices).join(', '),
    validate(typed) {
      try {
        amendChoices({}, choice.parse(split(typed)));
        return undefined;
      } catch (error) {
        return errorMessage(error);
      }
    },
  });
  if (text !== undefined)
    await session.saveAnswer(facts.name, choice.parse(split(text)), choice.title.toLowerCase());
}

async function askDependencies(session: Session, model: PackageModel): Promise<void> {
  const dependencies = await session.ui.choose({
    title: 'Where do its libraries come from when it runs?',
    details: [`It needs: ${model.libraries.map(({ artifactId }) => artifactId).join(', ') || 'none'}`],
    help: 'Distributions prefer shared libraries. Private copies let an application run where its libraries are not packaged.',
    initial: model.dependencies,
    choices: [
      { label: "The distribution's packages", note: 'Requires: mvn(...)', value: 'system' as const },
      { label: 'Private copies from the kit', note: 'Provides: bundled(...)', value: 'bundled' as const },
    ],
  });
  if (dependencies) await session.saveAnswer(model.facts.name, { dependencies }, 'the dependencies');
}

async function askDistribution(session: Session): Promise<void> {
  const distribution = await session.ui.choose({
    title: 'Which distribution are you packaging for?',
    help: 'It holds for every package of the project.',
    initial: (await readSettings(session.project)).distribution,
    choices: DISTRIBUTION_IDS.map((id) => ({ label: DISTRIBUTIONS[id].title, value: id })),
  });
  if (distribution) await session.save({ distribution }, `Package for ${DISTRIBUTIONS[distribution].title}`);
  await session.showStep('generate');
}

export async function moreOptions(session: Session, model: PackageModel): Promise<void> {
  const { name, choices } = model.facts;
  const { distribution } = await readSettings(session.project);
  const options: Choice<() => Promise<void>>[] = [
    { label: 'Dependencies', note: model.dependencies, value: () => askDependencies(session, model) },
    { label: 'Distribution', note: DISTRIBUTIONS[distribution].title, value: () => askDistribution(session) },
    ...LIST_CHOICES.map((choice) => ({
      label: choice.title,
      note: choice.read(choices).join(', ') || 'none',
      value: () => askList(session, model, choice),
    })),
  ];
  const ask = await session.ui.choose({
    title: `More options for ${name}`,
    help: 'Few packages need these. Each is kept in gjp.json.',
    choices: options,
  });
  await ask?.();
}
