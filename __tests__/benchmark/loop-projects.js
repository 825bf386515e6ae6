// The Maven projects that the whole loop is timed on.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { inRepo, time } from './measure.js';

const dependency = (coordinates, scope = 'compile') => {
  const [groupId, artifactId, version] = coordinates.split(':');
  return `<dependency><groupId>${groupId}</groupId><artifactId>${artifactId}</artifactId><version>${version}</version><scope>${scope}</scope></dependency>`;
};

const PLUGINS = { resources: '3.3.1', compiler: '3.13.0', surefire: '3.2.5', jar: '3.4.1' };

const pom = (name, dependencies) => `<project xmlns="http://maven.apache.org/POM/4.0.0">
<modelVersion>4.0.0</modelVersion>
<groupId>org.example</groupId><artifactId>${name}</artifactId><version>1.0</version>
<description>A library that the benchmark packages.</description>
<licenses><license><name>MIT</name></license></licenses>
<properties><maven.compiler.release>11</maven.compiler.release></properties>
<dependencies>${dependencies.join('')}</dependencies>
<build><plugins>${Object.entries(PLUGINS)
  .map(
    ([plugin, version]) =>
      `<plugin><artifactId>maven-${plugin}-plugin</artifactId><version>${version}</version></plugin>`,
  )
  .join('')}</plugins></build>
</project>`;

const classes = (count) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, number) => [
      `src/main/java/bench/Sum${number}.java`,
      `package bench; public class Sum${number} { public static int of(java.util.List<String> words) { return words.stream().mapToInt(word -> word.length() + ${number}).sum(); } }`,
    ]),
  );

/** It keeps one core busy for a fixed time, so the build is about as long on any machine. */
const busyTest = (seconds) => ({
  'src/test/java/bench/SumTest.java': `package bench; public class SumTest { @org.junit.Test public void sums() {
    long end = System.nanoTime() + ${seconds} * 1_000_000_000L;
    do org.junit.Assert.assertEquals(4, Sum0.of(java.util.List.of("tide"))); while (System.nanoTime() < end); } }`,
});

const FEW = [dependency('commons-cli:commons-cli:1.9.0'), dependency('junit:junit:4.13.2', 'test')];
const MORE = [
  'com.google.guava:guava:33.3.1-jre',
  'com.fasterxml.jackson.core:jackson-databind:2.18.1',
  'org.apache.httpcomponents.client5:httpclient5:5.4.1',
].map((coordinates) => dependency(coordinates));

export const PROJECTS = {
  small: { 'pom.xml': pom('small', FEW), ...classes(10), ...busyTest(0) },
  long: { 'pom.xml': pom('long', [...FEW, ...MORE]), ...classes(500), ...busyTest(40) },
};

/** Writes NAME-1.0.tar.gz into a folder, and returns its path. */
export function writeRelease(name, folder) {
  const top = `${name}-1.0`;
  for (const [path, content] of Object.entries(PROJECTS[name])) {
    mkdirSync(dirname(`${folder}/${top}/${path}`), { recursive: true });
    writeFileSync(`${folder}/${top}/${path}`, content);
  }
  copyFileSync(inRepo('LICENSE'), `${folder}/${top}/LICENSE`);
  time(['tar', '-czf', `${top}.tar.gz`, '--remove-files', top], folder);
  return `${folder}/${top}.tar.gz`;
}
