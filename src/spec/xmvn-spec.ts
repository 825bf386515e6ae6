// The kit-less spec that Fedora itself demands: the distribution's own Maven, plugins and libraries build it.
import { relative } from 'node:path';
import type { PackageModel } from '../package/model.js';
import { packageFolder } from '../project/layout.js';
import { plainFileName } from '../project/names.js';
import { recordedCalls } from '../recording/calls.js';
import { topFolder } from '../sources/origin.js';
import { patchingLines, unpackers, unpackLines } from '../sources/plan.js';
import { Problem } from '../system/errors.js';
import { isBelow, parentOf } from '../system/paths.js';
import { renderTemplate } from '../system/templates.js';
import { detectBuild } from '../tools/detect.js';
import { descriptionLines, scriptWord } from './escape.js';
import { identityTags, type RenderedSpec, type SpecContext, subpackageValues } from './package-spec.js';
import { architectureTags, changelogValues, preamble } from './preamble.js';
import { patchTags, source0, SPEC_DIALECT } from './sources.js';
import { antRecipe, configurationLines, type Locate, mavenRecipe } from './xmvn-recipes.js';

export async function renderXmvnSpec(model: PackageModel, context: SpecContext): Promise<RenderedSpec> {
  const { facts, parts, isNoarch, artifacts, libraries } = model;
  const { distribution, sources, changelog } = context;
  const { name, fields, files, poms } = facts;
  const build = detectBuild(files.project, name);
  const tool = build.tool?.id ?? '';
  if (!['maven', 'ant', 'ivy'].includes(tool)) {
    throw new Problem(
      `--style xmvn needs a Maven, Ant or Ivy build, and ${name} has ${build.tool ? `a ${build.tool.title}` : 'no'} build.`,
      ['Use --style kit.'],
    );
  }
  const usesMaven = tool === 'maven' && recordedCalls(facts.recording, /^ant$/).length === 0;
  const folder = usesMaven ? parentOf(poms[0]!.path) : build.folder;
  const at: Locate = (path) => scriptWord(relative(folder, path));
  const recipe = usesMaven ? await mavenRecipe(model, context, at) : antRecipe(model, tool === 'ivy', at);

  // %setup can enter upstream's folder itself, where that is the one to build in.
  const top =
    sources.kind === 'upstream' && !sources.origin!.archive!.into && sources.origin!.archive!.format !== 'zip'
      ? topFolder(Object.keys(sources.origin!.pristine))
      : '';
  const entersTop =
    /^[\w.+-]+$/.test(top) &&
    folder === `${packageFolder(name)}/${top}` &&
    sources.patches.every(({ base }) => base === top);
  const inner = entersTop ? '' : relative(packageFolder(name), folder);
  const plan = { ...sources, adjustments: { linksToKit: [], removedBinaries: [], emptyFolders: [] } };
  const unpacking = entersTop
    ? [
        `%setup -q -n ${top}`,
        ...sources.patches.map((patch, index) => SPEC_DIALECT.applyPatch(patch, index + 1)),
      ]
    : [
        '%setup -q -c -T',
        ...unpackLines(plan, '', SPEC_DIALECT).slice(1),
        ...patchingLines(plan, '', SPEC_DIALECT),
      ];
  const inFolder = (lines: string[]): string[] => [
    ...(inner && lines.length > 0 ? [`cd ${scriptWord(inner)}`] : []),
    ...lines,
  ];
  const fromSetup = (path: string): string =>
    relative(entersTop ? folder : packageFolder(name), path).replace(/[^\w/.+-]/g, '?');
  const fileList = (suffix: string): string =>
    `-f ${fromSetup(`${folder}/.mfiles${suffix && `-${suffix}`}`)}`;
  const documents = (macro: string, paths: string[]): string[] =>
    paths.filter((path) => !entersTop || isBelow(folder, path)).map((path) => `${macro} ${fromSetup(path)}`);

  const launchers = parts.flatMap((part) => part.launchers);
  // XMvn installs into a folder of the package's name, all of which that name stands for.
  const classPath = ['%{name}', ...libraries.map(({ artifactId }) => plainFileName(artifactId))].join(':');
  const spec = await renderTemplate('xmvn.spec', {
    preamble: preamble({
      ...identityTags({ ...model, license: fields.license.value }, distribution),
      Source: source0(sources),
      ...patchTags(sources),
      BuildRequires: [
        ...new Set([...recipe.buildRequires, ...unpackers(sources), ...(facts.choices.buildRequires ?? [])]),
      ].sort(),
      // XMvn's generators add the rest.
      Requires: launchers.length > 0 ? 'javapackages-tools' : undefined,
      Provides: facts.choices.eeApis,
      ...architectureTags(isNoarch, distribution),
    }),
    description: descriptionLines(fields.description.value),
    subpackages: [
      ...parts.slice(1).map(({ suffix }) => subpackageValues(suffix, {}, distribution)),
      ...(recipe.hasJavadoc ? [subpackageValues('javadoc', { BuildArch: 'noarch' }, distribution)] : []),
    ],
    unpacking,
    prep: inFolder([...recipe.prep, ...configurationLines(model)]),
    build: inFolder(recipe.build),
    install: inFolder([
      ...recipe.install,
      ...launchers.map(
        ({ mainClass, javaOptions, program }) =>
          `%jpackage_script ${mainClass} "${javaOptions.join(' ')}" "" ${classPath} ${program}`,
      ),
    ]),
    fileLists: [...parts.map(({ suffix }) => suffix), ...(recipe.hasJavadoc ? ['javadoc'] : [])].map(
      (suffix) => {
        const holdsArtifacts =
          suffix === 'javadoc' || artifacts.some(({ subpackage }) => subpackage === suffix);
        const programs =
          parts
            .find((part) => part.suffix === suffix)
            ?.launchers.map(({ program }) => `%{_bindir}/${program}`) ?? [];
        return {
          heading: ['%files', suffix, holdsArtifacts && fileList(suffix)].filter(Boolean).join(' '),
          lines: [
            ...documents('%license', facts.licenseFiles),
            ...(suffix ? [] : documents('%doc', facts.docFiles)),
            ...programs,
          ],
        };
      },
    ),
    ...changelogValues(changelog, distribution),
  });
  return { spec, attachments: {} };
}
