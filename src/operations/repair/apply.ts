import { putAmendment } from '../../project/choices.js';
import { packageFolder, type Project } from '../../project/layout.js';
import { Transaction } from '../../project/transaction.js';
import { requireNoDryRun } from '../../recording/dry-run.js';
import { jdkForPackage } from '../../recording/package-jdk.js';
import { inForce, readRepairs, type Repair, repairsPath } from '../../recording/repairs.js';
import type { Fault } from '../../repair/foresee.js';
import type { PlannedRepair } from '../../repair/plan-repairs.js';
import { encodeLike } from '../../repair/read-build.js';
import { describeRemedy, type Remedy } from '../../repair/remedy.js';
import { type FileChange, stateOf } from '../../sources/file-state.js';
import { findOrigin, type Origin, pristineOrigin, putOrigin, requireNoUpdate } from '../../sources/origin.js';
import { nextPatchFile, patchHeading, putPatch } from '../../sources/patch-file.js';
import { listSome, oneLine } from '../../system/text.js';
import type { Work } from '../../system/work.js';
import { detectBuild } from '../../tools/detect.js';
import { findInKit, toolById } from '../../tools/tools.js';
import { fetchMaven } from '../fetch-maven.js';
import { keepEditsAsPatches } from '../keep-patches.js';
import { addInstalledTool } from '../kit-add.js';
import { putRepairedCommands } from './commands.js';
import { foreseeFailures, jdkForRemedy, proposeRepairs } from './propose.js';

/** These only run the build again. They change nothing to record or undo. */
export const isTransient = ({ remedy }: Repair): boolean => ['retry', 'record-again'].includes(remedy.kind);

/** Whether the build must be recorded again, as opposed to only generated again. */
export const changesBuild = (repairs: Repair[]): boolean =>
  repairs.some(({ remedy }) => remedy.kind !== 'build-requires');

async function addToKitFor(
  project: Project,
  name: string,
  remedy: Remedy,
  work: Work,
): Promise<string | undefined> {
  if (remedy.kind === 'fetch-maven') return (await fetchMaven(project, work, remedy.range)).path;
  if (remedy.kind !== 'add-tool' && remedy.kind !== 'replace-wrapper') return undefined;
  const tool = remedy.kind === 'add-tool' ? toolById(remedy.tool) : detectBuild(project, name).tool!;
  return findInKit(project, tool) === undefined
    ? (await addInstalledTool(project, tool, work)).path
    : undefined;
}

/** Drafts the edits, and the patch that holds them. Returns the patch's file name. */
async function putEdits(
  transaction: Transaction,
  name: string,
  origin: Origin,
  edits: Map<string, string>,
  { change, reason }: Repair,
): Promise<string> {
  const changes: FileChange[] = [];
  for (const [path, text] of edits) {
    const from = stateOf(transaction.tree.get(path)!);
    await transaction.put(path, await encodeLike((await transaction.read(path))!, text));
    changes.push({
      path: path.slice(packageFolder(name).length + 1),
      from,
      to: stateOf(transaction.tree.get(path)!),
    });
  }
  const file = nextPatchFile(origin, change);
  await putPatch(
    transaction,
    name,
    origin,
    { file, message: change, changes },
    `${patchHeading(change)}${reason}\n\n`,
  );
  return file;
}

function toRepair({
  cause,
  reason,
  remedy,
  change: { options, environment, program },
}: PlannedRepair): Repair {
  return {
    cause,
    reason: oneLine(reason),
    change: oneLine(describeRemedy(remedy)),
    remedy,
    options: options?.length ? options : undefined,
    environment,
    program,
    buildRequires: remedy.kind === 'build-requires' ? remedy.packages : undefined,
  };
}

/** Makes one round of repairs for these faults, and returns them: none where no remedy is left. */
export async function repairBuild(
  project: Project,
  name: string,
  faults: Fault[],
  work: Work,
  tried: Repair[] = [],
): Promise<Repair[]> {
  await requireNoDryRun(project);
  if (faults.every(({ remedies }) => remedies.length === 0)) return [];
  // The packager's edits get a patch of their own, on which ours can build.
  await keepEditsAsPatches(project, [name], work);
  const planned = await proposeRepairs(project, name, faults, work, tried);
  const repairs = planned.map(toRepair);
  const lasting = repairs.filter((repair) => !isTransient(repair));
  if (lasting.length === 0) return repairs;
  const hasEdits = planned.some(({ change }) => change.edits?.size);
  for (const [at, { remedy }] of planned.entries()) {
    const repair = repairs[at]!;
    repair.addedToKit = await addToKitFor(project, name, remedy, work);
    if (remedy.kind !== 'jdk') continue;
    repair.previousJdk = (await jdkForPackage(project, name))?.release;
    repair.jdk = await jdkForRemedy(project, name, remedy);
    repair.change = describeRemedy({ kind: 'jdk', lowest: repair.jdk, highest: repair.jdk });
  }

  const transaction = await Transaction.begin('repair', project, work);
  if (hasEdits) {
    const origin = (await findOrigin(project, name)) ?? pristineOrigin(transaction.tree, name);
    requireNoUpdate(name, origin);
    for (const [at, { change }] of planned.entries())
      if (change.edits?.size)
        repairs[at]!.patch = await putEdits(transaction, name, origin, change.edits, repairs[at]!);
    await putOrigin(transaction, name, origin);
  }
  const jdk = lasting.findLast((repair) => repair.jdk)?.jdk;
  await putAmendment(transaction, {
    packages: jdk ? { [name]: { jdk } } : {},
    addedBuildRequires: { [name]: lasting.flatMap(({ buildRequires = [] }) => buildRequires) },
  });
  const earlier = await readRepairs(project, name);
  if (await putRepairedCommands(transaction, name, inForce(earlier), [...inForce(earlier), ...lasting]))
    for (const repair of lasting) repair.isInEditedScript = true;
  await transaction.putJson(repairsPath(name), [...earlier, ...lasting]);
  await transaction.apply(
    `Repair ${name}: ${listSome(
      lasting.map(({ change }) => change),
      2,
    )}`,
  );
  return repairs;
}

/** Mends what the build files show. A new JDK or Maven changes what else is wrong, hence the rounds. */
export async function repairForeseen(project: Project, name: string, work: Work): Promise<Repair[]> {
  const made: Repair[] = [];
  for (;;) {
    const repairs = await repairBuild(project, name, await foreseeFailures(project, name, work), work);
    made.push(...repairs);
    if (!repairs.some(({ remedy }) => ['jdk', 'fetch-maven'].includes(remedy.kind))) return made;
  }
}
