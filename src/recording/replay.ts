import { type Project, scriptPath } from '../project/layout.js';
import { decodeText } from '../system/encoding.js';
import { Problem } from '../system/errors.js';
import { readIfPresent } from '../system/files.js';
import { COMMANDS_HEADING, replayLines } from './build-script.js';
import type { RecordedCommand } from './command.js';
import { requireRecording } from './recording.js';

export interface Replay {
  /** To be run from the project's root. */
  script: string;
  /** What the new recording keeps, so that build.sh does not change. */
  commands: RecordedCommand[];
}

/** A package's build, to be recorded once more: as build.sh has it, edits included, but with the network. */
export async function replayOf(project: Project, name: string): Promise<Replay> {
  const { commands } = await requireRecording(project, name);
  const saved = readIfPresent(project.path(scriptPath(name)));
  // build.sh runs what the wrapper downloaded; a recording must run the wrapper.
  const edited =
    saved && (await decodeText(saved)).split(COMMANDS_HEADING)[1]?.replace(/(?<![\w/.-])mvnw\b/g, './mvnw');
  const script = edited ?? replayLines(commands).join('\n');
  if (script.trim()) return { script, commands };
  throw new Problem(`No command is recorded for ${name}.`, [
    `Record its build in \`gjp -C src/${name} shell\`.`,
  ]);
}
