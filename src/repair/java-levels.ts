/** The first JDK that no longer compiles for each old level. */
const DROPPED_BY: [level: number, jdk: number][] = [
  [5, 9],
  [6, 12],
  [7, 20],
];

/** The lowest source level that a JDK takes. */
export function lowestLevel(jdk: number): number {
  return (DROPPED_BY.findLast(([, since]) => jdk >= since)?.[0] ?? 0) + 1;
}

/** 6 for "1.6" and for "6". */
export function parseLevel(text: string | undefined): number | undefined {
  const digits = /^(?:1\.)?(\d+)(?:\.0)?$/.exec(text?.trim() ?? '')?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The Java release that writes class files of a major version. */
export const releaseOfClassVersion = (major: number): number => major - 44;

/** For a JDK that does not state its version. */
export const ASSUMED_JAVA = 21;
