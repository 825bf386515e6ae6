// Starts the installed launchers, and runs the packager's own tests.
import pMap from 'p-map';
import { availableParallelism, loadavg } from 'node:os';
import type { Work } from '../../system/work.js';
import { CALLS_VARIABLE, type JavaCall, readJavaCall } from './java-runtime.js';
import type { CommandRun, InstalledRoot } from './root.js';

const LAUNCHER_SECONDS = 5;
const MOST_SLOWDOWN = 6;
export const TEST_SECONDS = 120;
/** More JVMs at once might not all have started within the time limit. */
const LAUNCHERS_AT_ONCE = 4;

export interface NamedRun extends CommandRun {
  /** A launcher's path, or a test's command line. */
  command: string;
}

export interface Launch extends NamedRun {
  /** Absent if the launcher did not start the system's Java. Both class paths hold only the entries that exist. */
  java?: JavaCall & { resolvedClassPath: string[] };
}

/** A launcher that is stopped at the limit passes, so on a busy machine the JVM must get longer to reach its error. */
function launcherLimitMs(): number {
  const slowdown = loadavg()[0]! / availableParallelism();
  return LAUNCHER_SECONDS * 1000 * Math.min(Math.max(slowdown, 1), MOST_SLOWDOWN);
}

async function startLauncher(
  root: InstalledRoot,
  command: string,
  index: number,
  work: Work,
): Promise<Launch> {
  const callsFile = `/tmp/.java-calls-${index}`;
  const run = await root.run([command], launcherLimitMs(), work, { [CALLS_VARIABLE]: callsFile });
  const call = readJavaCall(root, callsFile);
  const classPath = call?.classPath.filter((entry) => root.resolve(entry)) ?? [];
  const resolvedClassPath = classPath.map((entry) => root.resolve(entry)!);
  return { command, ...run, java: call && { ...call, classPath, resolvedClassPath } };
}

export function startLaunchers(root: InstalledRoot, launchers: string[], work: Work): Promise<Launch[]> {
  return pMap(launchers, (launcher, index) => startLauncher(root, launcher, index, work), {
    concurrency: LAUNCHERS_AT_ONCE,
  });
}

export async function runTests(root: InstalledRoot, commands: string[], work: Work): Promise<NamedRun[]> {
  const runs: NamedRun[] = [];
  for (const command of commands)
    runs.push({ command, ...(await root.run(['bash', '-c', command], TEST_SECONDS * 1000, work)) });
  return runs;
}
