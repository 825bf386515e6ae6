import { createInterface } from 'node:readline/promises';
import { Cancelled, UsageProblem } from '../../src/system/errors.js';
import type { Context } from '../context.js';

/** Returns if the packager agrees, and throws otherwise. Without a terminal, --yes is required. */
export async function requireConsent(context: Context, facts: string[], question: string): Promise<void> {
  context.tell(...facts);
  if (context.yes) return;
  if (!context.isInteractive)
    throw new UsageProblem(`${question} There is no terminal to ask on.`, [
      'Run the command again with --yes to agree.',
    ]);
  const reader = createInterface({ input: process.stdin, output: process.stderr });
  reader.on('SIGINT', () => context.cancellation.abort());
  const answer = await reader
    .question(`${question} [y/N] `, { signal: context.cancellation.signal })
    .finally(() => reader.close());
  if (!/^y(es)?$/i.test(answer.trim())) throw new Cancelled();
}
