import { findJdk, type Jdk, majorVersion } from '../../java/jdk.js';
import type { Project } from '../../project/layout.js';
import type { BuildFiles } from '../../repair/build-files.js';
import { diagnose, type Diagnosis } from '../../repair/diagnosis.js';
import { type Fault, foresee } from '../../repair/foresee.js';
import { ASSUMED_JAVA } from '../../repair/java-levels.js';
import { type PlannedRepair, planRepairs } from '../../repair/plan-repairs.js';
import { readBuild } from '../../repair/read-build.js';
import { readRepairs, type Repair } from '../../repair/record.js';
import type { Remedy } from '../../repair/remedy.js';
import { distinct } from '../../system/text.js';
import type { Work } from '../../system/work.js';
import type { BuildTool } from '../../tools/build-tool.js';
import { detectBuild } from '../../tools/detect.js';
import { findInKit, toolById } from '../../tools/tools.js';
import { canFetchMaven } from '../fetch-maven.js';
import type { Rebuild } from '../verify.js';

export async function diagnoseDryRun(project: Project, name: string, log: string): Promise<Diagnosis[]> {
  const recordedJava = (await jdkOfBuild(project, name))?.version;
  return diagnose(log, { name, projectRoot: project.root, homes: [], recordedJava });
}

function jdkOfBuild(_project: Project, _name: string): Promise<Jdk | undefined> {
  return Promise.resolve(findJdk());
}

async function readBuildOf(project: Project, name: string, work: Work): Promise<BuildFiles> {
  const version = (await jdkOfBuild(project, name))?.version;
  return readBuild(project, name, version ? majorVersion(version) : ASSUMED_JAVA, work);
}

/** The failures that the package's build files show before any build. */
export async function foreseeFailures(project: Project, name: string, work: Work): Promise<Fault[]> {
  return (await jdkOfBuild(project, name))?.version ? foresee(await readBuildOf(project, name, work)) : [];
}

/** A program that the offline build ran, and that its spec does not require. */
export function undeclaredToolFaults({ name, undeclaredTools = [] }: Rebuild): Fault[] {
  if (undeclaredTools.length === 0) return [];
  const programs = undeclaredTools.map(({ program }) => program).join(', ');
  const packages = distinct(undeclaredTools.map((tool) => tool.package));
  return [
    {
      cause: 'missing-tool',
      message: `${name} runs ${programs}, which a build farm may lack.`,
      remedies: [{ kind: 'build-requires', packages }],
    },
  ];
}

const isInstalled = async (tool: BuildTool | undefined): Promise<boolean> =>
  (await tool?.inKit?.findInstalled?.()) !== undefined;

/** Whether this machine has, or can fetch, what the remedy takes. */
async function isPossible(project: Project, name: string, remedy: Remedy, work: Work): Promise<boolean> {
  switch (remedy.kind) {
    case 'add-tool':
      return !findInKit(project, toolById(remedy.tool)) && isInstalled(toolById(remedy.tool));
    case 'replace-wrapper': {
      const { tool } = detectBuild(project, name);
      return (tool && findInKit(project, tool) !== undefined) || isInstalled(tool);
    }
    case 'fetch-maven':
      return canFetchMaven(project, remedy.range, work);
    case 'jdk':
      return false;
    default:
      return true;
  }
}

/** The next round of repairs for these faults. It changes nothing. `tried` holds those that leave no record. */
export async function proposeRepairs(
  project: Project,
  name: string,
  faults: Fault[],
  work: Work,
  tried: Repair[] = [],
): Promise<PlannedRepair[]> {
  const remedies = faults.flatMap((fault) => fault.remedies);
  if (remedies.length === 0) return [];
  const possible = new Set<Remedy>();
  for (const remedy of remedies) if (await isPossible(project, name, remedy, work)) possible.add(remedy);
  const earlier = [...(await readRepairs(project, name)), ...tried];
  return planRepairs(faults, await readBuildOf(project, name, work), earlier, (remedy) =>
    possible.has(remedy),
  );
}
