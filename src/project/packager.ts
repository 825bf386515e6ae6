import { findProgram, run } from '../system/programs.js';
import { type Packager, parsePackager } from './settings.js';

/** The name that this machine already knows the packager by, if any. */
export async function guessPackager(): Promise<Packager | undefined> {
  if (process.env.RPM_PACKAGER) return parsePackager(process.env.RPM_PACKAGER);
  const git = findProgram('git');
  const settings = git
    ? (await run([git, 'config', '--global', '--get-regexp', '^user\\.(name|email)$'])).stdout
    : '';
  const setting = (key: string): string | undefined =>
    new RegExp(`^user\\.${key} (.+)$`, 'm').exec(settings)?.[1];
  const name = setting('name');
  return name ? { name, email: setting('email') } : undefined;
}
