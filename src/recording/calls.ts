import { simpleCommands, wordsOf } from './bash-syntax.js';
import type { Recording } from './recording.js';

export interface Call {
  program: string;
  args: string[];
  folder: string;
}

export const MAVEN_PROGRAM = /^mvnw?$/;

/** The programs that build.sh runs, or just those of a name. */
export function recordedCalls({ commands }: Recording, name = /^/): Call[] {
  return commands
    .filter(({ ticked }) => ticked)
    .flatMap(({ text, endFolder }) =>
      simpleCommands(text)
        .map(wordsOf)
        .map(([program = '', ...args]) => ({ program, args, folder: endFolder })),
    )
    .filter(({ program }) => name.test(program));
}

/** Ant and Gradle builds often have a POM beside them, only for publishing. */
export function bypassesMaven(recording: Recording): boolean {
  const calls = (name: RegExp): boolean => recordedCalls(recording, name).length > 0;
  return calls(/^(ant|gradlew?|sbt|javac)$/) && !calls(MAVEN_PROGRAM);
}
