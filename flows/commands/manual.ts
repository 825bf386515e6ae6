import { UsageProblem } from '../../src/errors.js';
import type { Handler } from './command.js';
import { completionScript, manPage, SHELLS } from './reference.js';

export const completion: Handler = async (context, [shell]) => {
  if (!SHELLS.includes(shell!))
    throw new UsageProblem(`There is no completion for ${shell}.`, [`Name one of: ${SHELLS.join(', ')}.`]);
  const script = await completionScript(shell!);
  context.report({ script }, [script.trimEnd()]);
};

export const manual: Handler = async (context) => {
  const page = await manPage();
  context.report({ page }, [page.trimEnd()]);
};
