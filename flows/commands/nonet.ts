import { asRoot, NONET_SCRIPTS, runInOrder } from '../../src/system/nonet.js';
import { shellQuote } from '../../src/system/text.js';
import type { Handler } from './command.js';
import { requireConsent } from './confirm.js';

const RESULTS = {
  'set-up': [
    'The user nonet can reach only loopback, until the next boot. Switch to that user with: sudo -u nonet -s',
    '`gjp shell --no-network` does the same with no sudo and no second user.',
  ],
  'tear-down': ['The user nonet and its firewall rules are gone. Its home folder is left as it was.'],
};

export function nonetCommand(action: keyof typeof NONET_SCRIPTS): Handler {
  return async (context) => {
    const commands = asRoot(NONET_SCRIPTS[action]);
    const shown = commands.map((command) => command.map(shellQuote).join(' '));
    await requireConsent(
      context,
      ['These commands change this machine:', ...shown.map((line) => `  ${line}`)],
      'Run them?',
    );
    await runInOrder(commands);
    context.report({ commands: shown }, RESULTS[action]);
  };
}
