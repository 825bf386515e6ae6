import { basename } from 'node:path';
import { plainFileName } from '../../project/names.js';

/** Names that say nothing outside upstream's own bin/, or that belong to the system. */
const GENERIC_COMMAND =
  /^(start|stop|restart|status|run|startup|shutdown|server|client|cli|console|shell|daemon|service|launch|launcher|main|kill|app|admin|version|install|setup|test|tool|digest|migrate|import|export|backup|restore|debug)([-_].*|$)/i;

export const commandName = (script: string): string =>
  plainFileName(basename(script).replace(/\.(ba)?sh$/, ''));

/** The name in /usr/bin for what upstream calls `own`. */
export function systemCommand(own: string, packageName: string, isOnlyCommand: boolean): string {
  if (!GENERIC_COMMAND.test(own.replace(/(?<=[a-z])(?=[A-Z])/, '-')) || own.includes(packageName)) return own;
  return isOnlyCommand ? packageName : `${packageName}-${own}`;
}
