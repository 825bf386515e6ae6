import { join } from 'node:path';
import { isFile, readIfPresent } from '../system/files.js';
import { findProgram, homeOf } from '../system/programs.js';

export interface Jdk {
  home: string;
  /** As java.version has it: "17.0.15", "1.8.0_402". */
  version?: string;
}

/** The JDK that Maven and Ant would use. Its release file tells the version without starting a JVM. */
export function findJdk(javaHome = process.env.JAVA_HOME): Jdk | undefined {
  const compiler = javaHome ? [join(javaHome, 'bin/javac')].find(isFile) : findProgram('javac');
  if (!compiler) return undefined;
  const home = homeOf(compiler);
  return {
    home,
    version: /^JAVA_VERSION="(.+)"/m.exec(readIfPresent(join(home, 'release'))?.toString() ?? '')?.[1],
  };
}

export function majorVersion(javaVersion: string): number {
  return parseInt(javaVersion.replace(/^1\./, ''), 10);
}
