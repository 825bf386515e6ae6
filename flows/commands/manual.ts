import { UsageProblem } from '../../src/system/errors.js';
import type { CommandSpec, Handler } from './command.js';
import { completionScript, manPage, SHELLS } from './reference.js';

export function completionCommand(commands: CommandSpec[]): Handler {
  return async (context, [shell]) => {
    if (!SHELLS.includes(shell!))
      throw new UsageProblem(`There is no completion for ${shell}.`, [`Name one of: ${SHELLS.join(', ')}.`]);
    const script = await completionScript(commands, shell!);
    context.report({ script }, [script.trimEnd()]);
  };
}

export function manualCommand(commands: CommandSpec[]): Handler {
  return async (context) => {
    const page = await manPage(commands);
    context.report({ page }, [page.trimEnd()]);
  };
}
