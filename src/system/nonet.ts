import { Problem } from './errors.js';
import { findProgram, requireProgram, runAttached } from './programs.js';
import { shellQuote } from './text.js';

const USER = 'nonet';
// Refused rather than dropped, so that a build fails at once. Tests may still use loopback.
const RULE = `OUTPUT -m owner --uid-owner ${USER} ! -o lo -j REJECT`;
const FIREWALLS = ['iptables', 'ip6tables'];
const EXISTS = `id ${USER} >/dev/null 2>&1`;

/** Each line is idempotent, so a script can be run again after a failure. */
export const NONET_SCRIPTS = {
  'set-up': [
    `${EXISTS} || useradd --create-home --shell /bin/bash ${USER}`,
    ...FIREWALLS.map((firewall) => `${firewall} -C ${RULE} 2>/dev/null || ${firewall} -I ${RULE}`),
  ],
  'tear-down': [
    ...FIREWALLS.map(
      (firewall) => `while ${firewall} -C ${RULE} 2>/dev/null; do ${firewall} -D ${RULE} || exit; done`,
    ),
    `! ${EXISTS} || userdel ${USER}`,
  ],
};

/** The lines as commands that run as root. */
export function asRoot(lines: string[]): string[][] {
  for (const firewall of FIREWALLS) requireProgram(firewall);
  const sudo = process.getuid!() === 0 ? findProgram('sudo') : requireProgram('sudo');
  return lines.map((line) => [...(sudo ? ['sudo'] : []), 'sh', '-c', line]);
}

export async function runInOrder(commands: string[][]): Promise<void> {
  for (const command of commands) {
    const status = await runAttached(command, {
      env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` },
    });
    if (status !== 0) {
      throw new Problem(`This failed with status ${status}: ${command.map(shellQuote).join(' ')}`, [
        'Fix the error that it reports, then run the command again. Steps that are already done are skipped.',
      ]);
    }
  }
}
