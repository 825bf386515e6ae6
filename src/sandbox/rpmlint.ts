import { copy, lstat } from '../system/files.js';
import { templatePath } from '../system/installation.js';
import { findProgram } from '../system/programs.js';
import type { Work } from '../system/work.js';
import type { Sandbox } from './sandbox.js';

export interface RpmlintReport {
  errors: string[];
  warnings: string[];
}

/** Undefined where rpmlint is not installed. */
export async function runRpmlint(
  sandbox: Sandbox,
  rpms: string[],
  logFile: string,
  work: Work,
): Promise<RpmlintReport | undefined> {
  const rpmlint = findProgram('rpmlint');
  if (!rpmlint || rpms.length === 0) return undefined;
  work.progress({ label: 'Running rpmlint' });
  const filters = sandbox.path('rpmlint.toml');
  if (!lstat(filters)) copy(templatePath('rpmlint.toml'), filters);
  const { output } = await sandbox.run([rpmlint, '--config', filters, ...rpms], logFile, work);
  const at = (level: string): string[] => output.split('\n').filter((line) => line.includes(`: ${level}: `));
  return /packages and \d+ specfiles checked/.test(output)
    ? { errors: at('E'), warnings: at('W') }
    : undefined;
}
