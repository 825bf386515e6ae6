// The repairs that were made to a package's build.
import * as z from 'zod/mini';
import { readJsonFile } from '../project/json-file.js';
import { type Project, RECORDS } from '../project/layout.js';
import type { RecordedCommand } from './command.js';

const words = z.array(z.string());

const repairSchema = z.object({
  cause: z.string(),
  /** What was wrong, and what was done about it. */
  reason: z.string(),
  change: z.string(),
  /** The remedy, which is never tried again. */
  remedy: z.looseObject({ kind: z.string() }),
  options: z.optional(words),
  environment: z.optional(z.record(z.string(), words)),
  program: z.optional(z.object({ from: z.string(), to: z.string() })),
  /** A file in the package's folder. */
  patch: z.optional(z.string()),
  /** What it added to the kit, from the project's root. */
  addedToKit: z.optional(z.string()),
  buildRequires: z.optional(words),
  /** The Java release that it chose, and the one that built before. */
  jdk: z.optional(z.number()),
  previousJdk: z.optional(z.number()),
  /** Its options are in a line of build.sh that the packager has edited, and not in the recording. */
  isInEditedScript: z.optional(z.literal(true)),
  isUndone: z.optional(z.boolean()),
});

export type Repair = z.output<typeof repairSchema>;

export const repairsPath = (name: string): string => `${RECORDS}/repairs/${name}.json`;

/** In the order in which they were made, with those that were undone. */
export async function readRepairs(project: Project, name: string): Promise<Repair[]> {
  return (await readJsonFile(project, repairsPath(name), z.array(repairSchema))) ?? [];
}

export const inForce = (repairs: Repair[]): Repair[] => repairs.filter(({ isUndone }) => !isUndone);

/** False once the packager has taken its options out of the commands, or recorded others. */
export function isCarriedBy(script: string, { options = [], environment = {} }: Repair): boolean {
  const names = [...options.map((option) => option.split('=')[0]!), ...Object.keys(environment)];
  return names.length === 0 || names.some((name) => script.includes(name));
}

/** Those that a build with these commands has, as opposed to those that went with commands recorded earlier. */
export function repairsOfBuild(repairs: Repair[], commands: RecordedCommand[]): Repair[] {
  const script = commands.flatMap(({ text, ticked }) => (ticked ? text : [])).join('\n');
  return inForce(repairs).filter((repair) => repair.isInEditedScript ?? isCarriedBy(script, repair));
}
