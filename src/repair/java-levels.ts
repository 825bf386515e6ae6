/** The Java release that writes class files of a major version. */
export const releaseOfClassVersion = (major: number): number => major - 44;

/** For a JDK that does not state its version. */
export const ASSUMED_JAVA = 21;
