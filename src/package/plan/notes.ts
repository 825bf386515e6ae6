// What is wrong with a plan, and what else the packager should know of it.
import { basename, relative } from 'node:path';
import { isPlainId } from '../../java/coordinates.js';
import { distinct, listSome } from '../../system/text.js';
import {
  hasContent,
  type InstalledFile,
  type InstallPlan,
  launchersIn,
  type LeftOut,
  type Obstacle,
} from '../install-plan.js';
import { sourcePathOf } from './copies.js';
import { withArtifacts } from './modules.js';
import { displayPath } from './places.js';

function describeSource(file: InstalledFile): string {
  return sourcePathOf(file) ?? `a generated ${file.source.kind.replace('-', ' ')} (${file.reason})`;
}

function collisions({ name, files }: InstallPlan): Obstacle[] {
  const byTarget = new Map<string, InstalledFile>();
  const obstacles: Obstacle[] = [];
  for (const file of files) {
    const path = displayPath(file.target, name);
    const first = byTarget.get(path);
    if (!first) byTarget.set(path, file);
    else {
      obstacles.push({
        message: `${describeSource(first)} and ${describeSource(file)} would both be installed as ${path}.`,
        nextStep:
          "Leave one out with --filter '!GLOB', or give it another place with --install GLOB=DESTINATION.",
      });
    }
  }
  return obstacles;
}

export const installsNothing = ({ files, inspection }: InstallPlan): boolean =>
  !hasContent(files) &&
  !(files.some(({ role }) => role === 'pom') && withArtifacts(inspection.modules).length === 0);

function describeEmptiness({ name, leftOut, candidates, inspection }: InstallPlan): string {
  const isUsual = ({ path }: LeftOut): number =>
    Number(candidates.some((each) => each.path === path && each.reason));
  const listed = leftOut
    .toSorted((left, right) => isUsual(left) - isUsual(right))
    .map(({ path, reason }) => `${relative(inspection.sourceRoot, path)} (${reason})`);
  return `${name} would install nothing: ${listed.length > 0 ? `it leaves out ${listSome(listed)}` : 'its dry run produced no jar'}.`;
}

const isEmptyByChoice = (plan: InstallPlan): boolean =>
  installsNothing(plan) && Boolean(plan.choices.filter ?? plan.choices.notInstalled);

function obstaclesIn(plan: InstallPlan): Obstacle[] {
  const { choices, artifacts, notes } = plan;
  const signed = artifacts.filter(
    ({ jar }) => choices.stripClassPath && jar?.isSigned && jar.manifest['class-path'],
  );
  const emptiness = {
    message: [describeEmptiness(plan), ...notes.filter((note) => note.startsWith('--filter'))].join(' '),
    nextStep: `Choose other files, or go back to the default with ${choices.filter ? '--filter' : '--skip-artifact'} ''.`,
  };
  return [
    ...(isEmptyByChoice(plan) ? [emptiness] : []),
    ...signed.map(({ source }) => ({
      message: `${basename(source)} is signed, and removing Class-Path from its manifest would break the signature.`,
      nextStep: 'Use --keep-class-path, or record a build that does not sign the jar.',
    })),
    ...collisions(plan),
  ];
}

function notesOn(plan: InstallPlan): string[] {
  const { name, fields, choices, bundled, artifacts, files, verdict } = plan;
  const { metadata, modules } = plan.inspection;
  const unmapped = distinct(metadata.flatMap(({ unknownLicenses }) => unknownLicenses ?? []).filter(Boolean));
  const unlicensed = bundled.filter(({ license }) => !license).map(({ artifactId }) => artifactId);
  // By Maven's convention, a jar with such a classifier holds native code for one system and processor.
  const native = bundled
    .filter(({ classifier = '' }) => /(^|-)linux\b/.test(classifier))
    .map(({ artifactId }) => artifactId);
  const unresolved = distinct(modules.flatMap((module) => module.unresolved));
  const unnamed = modules
    .flatMap(({ dependencies }) => dependencies)
    .filter(({ groupId, artifactId }) => !isPlainId(groupId) || !isPlainId(artifactId))
    .map(({ groupId, artifactId }) => `${groupId}:${artifactId}`);
  const rootsOnly = files
    .filter(({ role, owner }) => role === 'state' && !owner)
    .map(({ target }) => displayPath(target, name));
  const { outdated } = fields.version;
  const commands = launchersIn(files).map(({ command }) => command);
  const notes: [applies: boolean, note: string][] = [
    [
      fields.license.origin === 'unknown',
      `The licence of ${name} is unknown${unmapped.length > 0 ? ` (upstream says "${unmapped.join('", "')}")` : ''}. Set it with --set license=SPDX-ID.`,
    ],
    [
      outdated !== undefined,
      `The version ${fields.version.value} is that of ${fields.version.origin}. ${outdated?.origin} says ${outdated?.value}, so upstream may no longer maintain this build. Check the jars, or choose with --set version=VERSION.`,
    ],
    [
      installsNothing(plan) && !isEmptyByChoice(plan),
      `${describeEmptiness(plan)} Choose files with --filter GLOB or --install GLOB=DESTINATION.`,
    ],
    [
      unlicensed.length > 0 && !choices.fields?.license,
      `${name} bundles ${unlicensed.join(', ')}, whose licence is unknown. Look it up or set it with \`gjp kit licenses\`.`,
    ],
    [
      native.length > 0,
      `${name} bundles ${listSome(native)}, with native code for this machine's processor only. Add an ExclusiveArch tag to the spec, so that it is not built for others.`,
    ],
    [
      unresolved.length > 0,
      `The POM of ${unresolved.join(', ')} is in neither the sources nor the kit, so the values that ${name} inherits from it are missing.`,
    ],
    [
      unnamed.length > 0,
      `${name} gets no Requires for ${unnamed.join(', ')}, because those are not valid Maven coordinates.`,
    ],
    [
      rootsOnly.length > 0 && !files.some(({ role }) => role === 'unit'),
      `Only root can write to ${listSome(rootsOnly)}. To run ${name} as a service with a user of its own, add --service ${commands[0]}.`,
    ],
    [
      verdict.kind === 'application' &&
        commands.length === 0 &&
        artifacts.some(({ extension }) => extension === 'jar'),
      `${name} is an application, but no main class was found for it. Name one with --launcher ${name}=MAIN_CLASS.`,
    ],
  ];
  return [
    ...artifacts.flatMap(({ jar }) =>
      jar?.damage ? `${jar.damage}. The package will not work until the build makes a valid jar.` : [],
    ),
    ...notes.flatMap(([applies, note]) => (applies ? note : [])),
  ];
}

/** Adds the obstacles and notes that only the whole plan shows. */
export function withFindings(plan: InstallPlan): InstallPlan {
  return {
    ...plan,
    obstacles: [...plan.obstacles, ...obstaclesIn(plan)],
    notes: [...plan.notes, ...notesOn(plan)],
  };
}
