// The kit-less spec that Fedora itself demands: the distribution's own Maven, plugins and libraries build it.
import { basename, relative } from 'node:path';
import { Problem } from '../errors.js';
import { packageFolder } from '../project/layout.js';
import { simpleCommands, wordsOf } from '../recorder/bash-syntax.js';
import { isBelow, parentOf } from '../snapshots/tree.js';
import { topFolder } from '../sources/origin.js';
import { patchingLines, unpackers, unpackLines } from '../sources/plan.js';
import { renderTemplate } from '../templates.js';
import { detectBuild } from '../tools/detect.js';
import { matchesArtifact } from './artifacts.js';
import { isNameable, mvnName, nameOfDependency } from './maven-metadata.js';
import type { PackageModel } from './model.js';
import { identityTags, type RenderedSpec, type SpecContext, subpackageValues } from './package-spec.js';
import { architectureTags, changelogValues, preamble } from './preamble.js';
import { patchTags, source0, SPEC_DIALECT } from './spec-sources.js';
import { descriptionLines, plainFileName, scriptWord } from './spec-text.js';
import { findNeeds, type Need } from './xmvn-needs.js';

interface Recipe {
  buildRequires: string[];
  prep: string[];
  build: string[];
  install: string[];
  hasJavadoc: boolean;
}

/** A path from the project's root, as a word in the folder that the build runs in. */
type Locate = (path: string) => string;

function recordedArguments({ facts }: PackageModel, program: RegExp): string[][] {
  const calls = facts.recording.commands.flatMap(({ text, ticked }) =>
    ticked ? simpleCommands(text).map(wordsOf) : [],
  );
  return calls.filter(([name = '']) => program.test(name)).map(([, ...args]) => args);
}

function removalLines({ kind, id, poms }: Need, { facts }: PackageModel, at: Locate): string[] {
  if (kind !== 'module')
    return [
      `%pom_remove_${{ parent: 'parent', plugin: `plugin ${id}`, dependency: `dep ${id}` }[kind]} ${poms.map(at).join(' ')}`,
    ];
  const folder = parentOf(poms[0]!);
  const lister =
    facts.poms.find((pom) => pom.modules.includes(relative(parentOf(pom.path), folder))) ?? facts.poms[0]!;
  return [`%pom_disable_module ${scriptWord(relative(parentOf(lister.path), folder))} ${at(lister.path)}`];
}

async function mavenRecipe(model: PackageModel, { distribution }: SpecContext, at: Locate): Promise<Recipe> {
  const needs = await findNeeds(model.facts);
  const options = recordedArguments(model, /^mvnw?$/)
    .flat()
    .filter((arg) => /^-[DP]./.test(arg) && !arg.includes('$'));
  const skipsTests = options.some((option) => /^-D(skipTests|maven\.test\.skip)(=true)?$/.test(option));
  const passed = [
    ...new Set(options.filter((option) => !/^-D(skipTests|maven\.test\.skip|doclint)/.test(option))),
  ];
  return {
    buildRequires: [
      distribution.mavenLocal,
      ...needs.flatMap(({ requirement, isRemoved }) => (isRemoved ? [] : (requirement ?? []))),
    ],
    prep: needs.filter(({ isRemoved }) => isRemoved).flatMap((need) => removalLines(need, model, at)),
    build: [
      [
        '%mvn_build',
        ...(skipsTests ? ['-f'] : []),
        ...(passed.length > 0 ? ['--', ...passed.map(scriptWord)] : []),
      ].join(' '),
    ],
    install: ['%mvn_install'],
    hasJavadoc: true,
  };
}

function antRecipe(model: PackageModel, usesIvy: boolean, at: Locate): Recipe {
  const { artifacts, facts, javadoc, libraries } = model;
  const declared =
    facts.statements.find(({ dependencies }) => dependencies)?.dependencies?.map(nameOfDependency) ?? [];
  const calls = recordedArguments(model, /^ant$/);
  const registrations = artifacts
    .filter(({ extension }) => extension === 'jar')
    .map(({ source, pom, coordinates, target }) => {
      const { groupId = facts.name, artifactId = basename(target, '.jar') } = coordinates ?? {};
      return `%mvn_artifact ${pom ? at(pom.path) : `${groupId}:${artifactId}:%{version}`} ${at(source)}`;
    });
  return {
    buildRequires: [
      'ant',
      usesIvy ? 'ivy-local' : 'javapackages-local',
      ...[...declared, ...libraries]
        .filter(isNameable)
        .map(({ groupId, artifactId }) => mvnName({ groupId, artifactId })),
    ],
    prep: [],
    build: (calls.length > 0 ? calls : [[]]).map((args) =>
      ['%ant', ...(usesIvy ? ['-Divy.mode=local'] : []), ...args.map(scriptWord)].join(' '),
    ),
    install: [...registrations, `%mvn_install${javadoc[0] ? ` -J ${at(javadoc[0].source)}` : ''}`],
    hasJavadoc: javadoc.length > 0,
  };
}

/** The packager's choices, in XMvn's own words. */
function configurationLines({ facts, artifacts }: PackageModel): string[] {
  const { aliases = {}, jarNames = {}, notInstalled = [], compatVersions = [] } = facts.choices;
  const jars = artifacts.flatMap(({ extension, coordinates }) => (extension === 'jar' && coordinates) || []);
  const moved = artifacts.filter(({ subpackage, coordinates }) => subpackage && coordinates);
  return [
    ...Object.entries(aliases).map(
      ([pattern, names]) => `%mvn_alias ${scriptWord(pattern)} ${names.join(' ')}`,
    ),
    ...Object.entries(jarNames).flatMap(([pattern, names]) =>
      jars
        .filter(({ groupId, artifactId }) => matchesArtifact(pattern, groupId, artifactId))
        .map(
          ({ groupId, artifactId }) =>
            `%mvn_file ${groupId}:${artifactId} %{name}/${artifactId} ${names.join(' ')}`,
        ),
    ),
    ...notInstalled.map((pattern) => `%mvn_package ${scriptWord(pattern)} __noinstall`),
    ...new Set(
      moved.map(
        ({ coordinates, subpackage }) =>
          `%mvn_package ${coordinates!.groupId}:${coordinates!.artifactId} ${subpackage}`,
      ),
    ),
    ...(compatVersions.length > 0 ? [`%mvn_compat_version : ${compatVersions.join(' ')}`] : []),
  ];
}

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
  const usesMaven = tool === 'maven' && recordedArguments(model, /^ant$/).length === 0;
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
        ({ mainClass, program }) => `%jpackage_script ${mainClass} "" "" ${classPath} ${program}`,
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
