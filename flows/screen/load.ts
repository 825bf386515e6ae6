import type { Prompts } from './prompts.js';

/** Ink reads these once, as it loads: with CI set it draws no prompts, and its colours ignore NO_COLOR. */
export async function withPrompts<Result>(
  cancellation: AbortController,
  use: (prompts: Prompts) => Promise<Result>,
): Promise<Result> {
  const original = process.env;
  process.env = { ...original, ...(original.NO_COLOR ? { FORCE_COLOR: '0' } : {}) };
  // Even CI=false would turn the colours off.
  delete process.env.CI;
  delete process.env.CONTINUOUS_INTEGRATION;
  const { InkPrompts } = await import('./ink-prompts.js').finally(() => (process.env = original));
  const prompts = new InkPrompts(cancellation);
  try {
    return await use(prompts);
  } finally {
    await prompts.close();
  }
}
