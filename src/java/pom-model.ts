// What tells a POM of model 4.1.0, which only Maven 4 reads, from one of 4.0.0.

/** Maven 4 does not start on an older Java. */
export const JAVA_OF_MAVEN_4 = 17;

const NEWER_MODEL =
  /<modelVersion>\s*4\.[1-9]|<project\s[^>]*(?:maven\.apache\.org\/POM\/4\.[1-9]|\broot\s*=\s*["']true)/;

/** Reads the text without parsing it, since `gjp status` asks too. */
export function needsMaven4(pom: string): boolean {
  // UTF-16 that was read as single bytes has a zero between its characters.
  return NEWER_MODEL.test(pom.replaceAll('\0', '').replace(/<!--[^]*?(?:-->|$)/g, ''));
}
