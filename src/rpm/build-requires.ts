import { simpleCommands, wordsOf } from '../recorder/bash-syntax.js';
import type { Recording } from '../recorder/recording.js';

/** Programs that a minimal build root lacks, with the package that has each in all three distributions. */
export const PROGRAM_PACKAGES: Record<string, string> = {
  ...Object.fromEntries(
    [
      'make',
      'gcc',
      'cmake',
      'autoconf',
      'automake',
      'libtool',
      'bison',
      'flex',
      'swig',
      'perl',
      'python3',
      'ruby',
    ]
      .concat('git', 'curl', 'wget', 'zip', 'unzip', 'rsync', 'jq', 'dos2unix', 'bc', 'm4')
      .map((program) => [program, program]),
  ),
  cc: 'gcc',
  'g++': 'gcc-c++',
  'c++': 'gcc-c++',
  autoreconf: 'autoconf',
  svn: 'subversion',
  xsltproc: '/usr/bin/xsltproc',
  xmllint: '/usr/bin/xmllint',
  node: 'nodejs',
  msgfmt: '/usr/bin/msgfmt',
};

export function packageOfProgram(program: string): string | undefined {
  return Object.hasOwn(PROGRAM_PACKAGES, program) ? PROGRAM_PACKAGES[program] : undefined;
}

export function packagesCalledBy({ commands }: Recording): string[] {
  return commands
    .flatMap(({ text, ticked }) => (ticked ? simpleCommands(text) : []))
    .flatMap((command) => packageOfProgram(wordsOf(command)[0] ?? '') ?? []);
}
