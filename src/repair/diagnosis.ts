import { majorVersion } from '../java/jdk.js';
import { packageOfProgram } from '../package/build-requires.js';
import { isWithin, lstat } from '../system/files.js';
import { listSome, printable } from '../system/text.js';
import { firstErrors } from './first-errors.js';

export type Cause =
  | 'missing-artifact'
  | 'download'
  | 'home-folder'
  | 'absolute-path'
  | 'missing-tool'
  | 'needs-git'
  | 'wrong-jdk'
  | 'failing-test'
  | 'not-produced'
  | 'unknown';

export interface Diagnosis {
  cause: Cause;
  message: string;
  nextStep: string;
}

export interface Circumstances {
  name: string;
  projectRoot: string;
  homes: string[];
  /** Where the rebuild took place. */
  sandboxRoot: string;
  /** Of the dry run, and of the rebuild. */
  recordedJava?: string;
  sandboxJava?: string;
}

interface Rule {
  cause: Cause;
  /** What the log shows of this cause: coordinates, paths, names. */
  find(log: string, circumstances: Circumstances): string[];
  explain(found: string, circumstances: Circumstances, all: string[]): [message: string, nextStep: string];
}

/** The first group of each match, or the whole of it. */
const matching =
  (...patterns: RegExp[]) =>
  (log: string): string[] =>
    patterns.flatMap((pattern) =>
      [...log.matchAll(new RegExp(pattern, 'gm'))].map((match) => match[1] ?? match[0]),
    );

const COORDINATES = String.raw`([\w.-]+:[\w.-]+(?::[\w.-]+)*:(?:[\w.+-]*[\w+]|[[(]\S*?[\])]))`;

const findArtifacts = matching(
  new RegExp(`the artifact ${COORDINATES} has not been downloaded`),
  new RegExp(
    `(?:artifacts? could not be resolved:|Could not (?:find|transfer) artifact|No versions available for|No cached version (?:listing for|of)) ${COORDINATES}`,
  ),
  new RegExp(`(?:Could not (?:find|resolve)(?: any matches for)?) ${COORDINATES}`),
  /unresolved dependency: ([\w.-]+#[\w.-]+;[^\s:]+)/,
  /No plugin found for (prefix '[\w.-]+')/,
  /Error resolving version for plugin '([\w.:-]+)'/,
  /Plugin \[id: '([\w.-]+)'/,
);

const JAVADOC_LINK = /error(?::| -) Error fetching URL: (\S+)/;

const NOT_THERE =
  /No such file|not exist|not found|NotFound|NoSuchFile|can(not|'t) (open|find|stat|access|read|cd)|unable to (open|access|read)|Non-readable/i;

/** Absolute paths in complaints about missing files, other than the rebuild's own. */
function missingPaths(log: string, { sandboxRoot }: Circumstances): string[] {
  const complaints = log.split('\n').filter((line) => NOT_THERE.test(line));
  const paths = complaints.flatMap((line) =>
    [...line.replace(/^\/\S+: /, '').matchAll(/(?<![\w:/.])\/[\w.+@-][^\s'"‘’`:;,()]*/g)].map(([path]) =>
      path.replace(/\.$/, ''),
    ),
  );
  return paths.filter((path) => !isWithin(sandboxRoot, path) && !path.startsWith('/usr/share/gjp'));
}

const isInHome = (path: string, { homes, projectRoot }: Circumstances): boolean =>
  !isWithin(projectRoot, path) && homes.some((home) => isWithin(home, path));

export function failingTests(log: string): string[] {
  const named = matching(
    /<<< (?:FAILURE|ERROR)! +-+ in (\S+)/,
    /Test (\S+) FAILED/,
    /^(\S+) > .* FAILED$/,
  )(log);
  return named.length > 0
    ? named
    : matching(/There are test failures|There were failing tests/)(log).map(() => 'see the log');
}

function explainNotProduced(found: string, name: string): [string, string] {
  return [
    `The rebuild did not make ${found}.`,
    `The command that made it may be missing from src/${name}/build.sh. Add it there, or record the build again.`,
  ];
}

export function notProduced(name: string, found: string): Diagnosis {
  const [message, nextStep] = explainNotProduced(found, name);
  return { cause: 'not-produced', message, nextStep };
}

const RULES: Rule[] = [
  {
    cause: 'wrong-jdk',
    find: matching(
      /(?:invalid (?:target|source) release: \S+|release version \S+ not supported|(?:Source|Target) option \S+ is no longer supported)/,
      /UnsupportedClassVersionError|Unsupported class file major version \d+/,
      /Detected JDK [Vv]ersion.* is not in the allowed range \S+/,
      /class file has wrong version [\d.]+/,
    ),
    explain: (found, { recordedJava, sandboxJava }) => [
      `The JDK is the wrong one (${found}). The dry run used Java ${recordedJava ? majorVersion(recordedJava) : 'of unknown version'}, and this rebuild ${sandboxJava ? majorVersion(sandboxJava) : 'none'}.`,
      'Verify with the JDK that the spec requires: `gjp verify --jdk DIR`. Or record the build again with the default JDK.',
    ],
  },
  {
    cause: 'missing-artifact',
    find: (log) => findArtifacts(log).map((found) => found.replace(/[#;]/g, ':').replace(/:(jar|pom):/, ':')),
    explain: (found, { name }) => [
      `The kit lacks ${found}.`,
      `Record the build again, so that it is downloaded: \`gjp -C src/${name} dry-run --replay\`, then \`gjp generate-all\`.`,
    ],
  },
  {
    cause: 'download',
    find: matching(JAVADOC_LINK),
    explain: (found) => [
      `javadoc reads ${found} to link to it.`,
      'Record again with -Dmaven.javadoc.skip=true, or take the link out of the build file and run `gjp patch`.',
    ],
  },
  {
    cause: 'download',
    find: (log) =>
      // Maven and Ivy complain of the network too, when what they lack is an artifact.
      matching(
        /^curl: \((?:5|6|7|28)\).*/,
        /^wget: (?:unable to resolve|Failed to fetch).*|^Connecting to \S+ failed.*/,
        ...(findArtifacts(log).length > 0 || JAVADOC_LINK.test(log)
          ? []
          : [/UnknownHostException: \S+|Error getting \S+|Network is unreachable|ConnectException: .*/]),
      )(log).slice(0, 1),
    explain: (found) => [
      `The build downloads something (${found.trim()}).`,
      'Put that file into the kit with `gjp kit add URL`, and let the build take it from $PROJECT_PREFIX/kit.',
    ],
  },
  {
    cause: 'needs-git',
    find: (log) =>
      matching(
        /not a git repository/,
        /\.git directory (?:is not|could not be) found/,
        /RepositoryNotFoundException|One of setGitDir or setWorkTree/,
      )(log).slice(0, 1),
    explain: () => [
      "The build reads .git. During the dry run it found this project's own repository, and a farm has none.",
      'Turn that step off and record again: -Dmaven.gitcommitid.skip=true and -Dmaven.buildNumber.skip=true do so for the usual plugins.',
    ],
  },
  {
    cause: 'home-folder',
    find: (log, circumstances) =>
      missingPaths(log, circumstances).filter((path) => isInHome(path, circumstances)),
    explain: (found) => [
      `The build reads ${found} from your home folder, which is empty on a farm.`,
      'Put it into the kit with `gjp kit add FILE` (unless it holds credentials), and read it from $PROJECT_PREFIX/kit.',
    ],
  },
  {
    cause: 'absolute-path',
    // What is missing here as well was not lost to the sandbox.
    find: (log, circumstances) =>
      missingPaths(log, circumstances).filter(
        (path) =>
          isWithin(circumstances.projectRoot, path) ||
          (!isInHome(path, circumstances) && isWithin('/tmp', path) && lstat(path)),
      ),
    explain: (found) => [
      `The build uses the absolute path ${found}, which exists only on this machine.`,
      'Make it relative, or start it with $PROJECT_PREFIX; add a file from elsewhere with `gjp kit add FILE`.',
    ],
  },
  {
    cause: 'missing-tool',
    find: matching(
      /([\w.+-]+): command not found$/,
      /^\S*sh: (?:\d+: )?([\w.+-]+): not found$/,
      /Cannot run program "([\w.+-]+)"/,
      /^make(?:\[\d+\])?: ([\w.+-]+): (?:No such file|Command not found)/,
      /^\S*env: .?([\w.+-]+).?: No such file/,
    ),
    explain: (found, _circumstances, [first = '']) => [
      `The build runs ${found}, which is neither in the kit nor in BuildRequires.`,
      /^(mvn|ant|gradle)$/.test(first)
        ? `Put it into the kit: \`gjp kit add --system ${first === 'mvn' ? 'maven' : first}\`.`
        : `If the distribution has it, install it here and add it: \`gjp generate-all --build-requires ${packageOfProgram(first) ?? first}\`. Otherwise put it into the kit.`,
    ],
  },
  {
    cause: 'failing-test',
    find: failingTests,
    explain: (found) => [
      `A test fails without the network or your files: ${found}.`,
      "Leave it out and record again: for Maven, -Dtest='!NAME' or -DskipTests.",
    ],
  },
  {
    cause: 'not-produced',
    find: matching(/^(?:install|cp): cannot stat '(src\/[^']+)'/, /^error: File not found: (.+)/),
    explain: (found, { name }) => explainNotProduced(found, name),
  },
];

/** Why a rebuild failed, the likeliest cause first. */
export function diagnose(rawLog: string, circumstances: Circumstances): Diagnosis[] {
  const log = printable(rawLog);
  const diagnoses = RULES.flatMap((rule): Diagnosis[] => {
    const found = [...new Set(rule.find(log, circumstances))];
    if (found.length === 0) return [];
    const [message, nextStep] = rule.explain(listSome(found), circumstances, found);
    return [{ cause: rule.cause, message, nextStep }];
  });
  return diagnoses.length > 0
    ? diagnoses
    : [
        {
          cause: 'unknown',
          message: `The build stopped with: ${firstErrors(log)[0] ?? 'no output'}`,
          nextStep: 'Read the log. `gjp shell --no-network` lets you try the build by hand.',
        },
      ];
}
