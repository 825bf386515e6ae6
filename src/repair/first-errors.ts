import { printable } from '../system/text.js';

const MOST_LINES = 5;
const LONGEST_LINE = 400;

/** Lines that the tools print after every failure, whatever its cause, and lines that only report progress. */
const NOISE = [
  /^(\[\w+\] )?(Download(ing|ed)\b|Progress \()/,
  /^\[ERROR\]\s*(COMPILATION ERROR :|Failures:|Errors:|-> \[Help \d+\]|\[Help \d+\] .*|mvn .*-rf .*)?$/,
  /^\[ERROR\] (To see the full stack|Re-run Maven|For more information|After correcting|Please refer to|See \S+ for|See dump files)/,
  /^(\[\w+\])?\s*at [\w$./<>]+\(.*\)$/,
  /^(\+ |RPM build |\s*(error: )?Bad exit status|BUILD FAILED|Total time|\* Try:|Run with --)/,
];

/** Each of these marks an error, in the format of the tool named. */
const ERRORS = [
  // Maven
  /^\[(ERROR|FATAL)\] /,
  /^\[WARNING\] Rule \d+: .* failed/,
  // javac, gcc, rpm and the JVM's launcher, also behind the name of an Ant task
  /^\s*(\[\w+\] +)?(\S.*?:\d+(:\d+)?: |javac: |javadoc: )?(fatal )?[Ee]rror(: | - )\S/,
  /^\s*(\[\w+\] +)?javac: (invalid|file not found|no source)/,
  /^Exception in thread /,
  // Ant's tests and Ivy
  /^\s*\[junit\w*\] Test \S+ FAILED/,
  /:: \S+#\S+;\S+: not found/,
  // Gradle's tests, Kotlin and sbt
  /^\S+ > .* FAILED$/,
  /^(e: |\[error\] +)\S/,
  // make and the shell
  /^g?make(\[\d+\])?: (\*\*\*|\S+: (No such file|Command not found))/,
  /: (command not found|Permission denied)$|^\S*sh: .*: (not found|No such file or directory)$/,
  /^(fatal|curl|wget): /,
];

/** The lines below these headings, up to an empty one, state the error: Ant's and Gradle's. */
const HEADING = /^(BUILD FAILED|\* What went wrong:)$/;

/** Maven's own verdict. Tests and plugins may log any number of harmless errors before it. */
const MAVEN_VERDICT = /^\[INFO\] BUILD FAILURE/;

function errorLines(lines: string[]): string[] {
  let isBelowHeading = false;
  return lines.filter((line) => {
    const isStated = isBelowHeading && line !== '';
    isBelowHeading = HEADING.test(line) || isStated;
    return (isStated || ERRORS.some((error) => error.test(line))) && !isNoise(line);
  });
}

const isNoise = (line: string): boolean => NOISE.some((noise) => noise.test(line));

/** Maven's verdict on failed tests does not name them. */
function mavenErrors(lines: string[]): string[] {
  const verdictAt = lines.findLastIndex((line) => MAVEN_VERDICT.test(line));
  if (verdictAt < 0) return [];
  const verdict = errorLines(lines.slice(verdictAt));
  const isAboutTests = /test failures|failed tests/.test(verdict[0] ?? '');
  const tests = lines.filter((line) => isAboutTests && /<<< (FAILURE|ERROR)!/.test(line));
  const rules = lines.flatMap((line, at) =>
    /^\[WARNING\] Rule \d+: .* failed/.test(line) ? [line, lines[at + 1] ?? ''] : [],
  );
  return [...tests.slice(0, MOST_LINES - 1), ...rules, ...verdict];
}

/** Those of the target in which Ant stopped. Earlier ones, javadoc above all, may print errors and go on. */
function antErrors(lines: string[]): string[] {
  const verdictAt = lines.lastIndexOf('BUILD FAILED');
  const targetAt = lines.findLastIndex((line, at) => at < verdictAt && /^[\w.-]+:$/.test(line));
  const errors = targetAt < 0 ? [] : errorLines(lines.slice(targetAt));
  // A target that only reports failed tests does not name them.
  return errors.length > 0
    ? [...errorLines(lines).filter((line) => /\[junit\w*\]/.test(line)), ...errors]
    : [];
}

/**
 * The first few lines that say why a build failed, from the log of Maven, Ant, Gradle, javac or make.
 * Where no line looks like an error, they are the log's last lines.
 */
export function firstErrors(log: string): string[] {
  const lines = log.split(/\r\n?|\n/).map((line) => printable(line.slice(0, 4 * LONGEST_LINE)).trimEnd());
  const errors =
    [mavenErrors(lines), antErrors(lines), errorLines(lines)].find((found) => found.length > 0) ??
    lines.filter((line) => line && !isNoise(line)).slice(-MOST_LINES);
  const shortened = errors.map((line) =>
    line
      .replace(/ -> \[Help \d+\]$/, '')
      .trim()
      .slice(0, LONGEST_LINE),
  );
  return [...new Set(shortened)].filter(Boolean).slice(0, MOST_LINES);
}
