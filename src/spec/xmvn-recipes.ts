// What a spec of style xmvn runs to prepare, build and install, for Maven and for Ant.
import { basename, relative } from 'node:path';
import { matchesArtifact } from '../package/artifacts.js';
import { isNameable, mvnName, nameOfDependency } from '../package/maven-metadata.js';
import type { PackageModel } from '../package/model.js';
import { findNeeds, type Need } from '../package/xmvn-needs.js';
import { MAVEN_PROGRAM, recordedCalls } from '../recording/calls.js';
import { parentOf } from '../system/paths.js';
import { scriptWord } from './escape.js';
import type { SpecContext } from './package-spec.js';

interface Recipe {
  buildRequires: string[];
  prep: string[];
  build: string[];
  install: string[];
  hasJavadoc: boolean;
}

/** A path from the project's root, as a word in the folder that the build runs in. */
export type Locate = (path: string) => string;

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

export async function mavenRecipe(
  model: PackageModel,
  { distribution }: SpecContext,
  at: Locate,
): Promise<Recipe> {
  const needs = await findNeeds(model.facts);
  const options = recordedCalls(model.facts.recording, MAVEN_PROGRAM)
    .flatMap(({ args }) => args)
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

export function antRecipe(model: PackageModel, usesIvy: boolean, at: Locate): Recipe {
  const { artifacts, facts, javadoc, libraries } = model;
  const declared =
    facts.statements.find(({ dependencies }) => dependencies)?.dependencies?.map(nameOfDependency) ?? [];
  const calls = recordedCalls(facts.recording, /^ant$/).map(({ args }) => args);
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
export function configurationLines({ facts, artifacts }: PackageModel): string[] {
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
