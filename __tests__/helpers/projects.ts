// Small upstream projects of our own.
import { readFileSync } from 'node:fs';
import { type Files, REPO, Workspace } from './workspace';

export const MIT = readFileSync(`${REPO}/LICENSE`, 'utf8');
const PINNED_PLUGINS = /<pluginManagement>[^]*<\/pluginManagement>/.exec(
  readFileSync(`${REPO}/__tests__/fixtures/seed/pom.xml`, 'utf8'),
)[0];

export function dependency(coordinates: string, more = '') {
  const [groupId, artifactId, version] = coordinates.split(':');
  return `<dependency><groupId>${groupId}</groupId><artifactId>${artifactId}</artifactId>${version ? `<version>${version}</version>` : ''}${more}</dependency>`;
}

export const CLI = dependency('commons-cli:commons-cli:1.9.0');
export const JUNIT = dependency('junit:junit:4.13.2', '<scope>test</scope>');

export const project = (body: string) =>
  `<project xmlns="http://maven.apache.org/POM/4.0.0"><modelVersion>4.0.0</modelVersion>\n${body}\n</project>\n`;

export function pom(
  artifactId: string,
  { version = '1.0', dependencies = [], mainClass = '', build = '', more = '' } = {},
) {
  const manifest = `<plugins><plugin><artifactId>maven-jar-plugin</artifactId><configuration><archive><manifest><mainClass>${mainClass}</mainClass></manifest></archive></configuration></plugin></plugins>`;
  return project(`<groupId>org.example</groupId><artifactId>${artifactId}</artifactId><version>${version}</version>
<description>Small project for the tests. It does just enough to be built, packaged and then run.</description>
<url>https://example.org/${artifactId}</url>
<licenses><license><name>The MIT License</name></license></licenses>
<properties><maven.compiler.source>8</maven.compiler.source><maven.compiler.target>8</maven.compiler.target></properties>
<dependencies>${dependencies.join('')}</dependencies>
<build>${PINNED_PLUGINS}${mainClass && manifest}${build}</build>${more}`);
}

export const modulePom = (parent: string, artifactId: string, dependencies: string[] = []) =>
  project(`<parent><groupId>org.example</groupId><artifactId>${parent}</artifactId><version>1.0</version></parent>
<artifactId>${artifactId}</artifactId><dependencies>${dependencies.join('')}</dependencies>`);

export const mainClass = (body: string, members = '') =>
  `package demo;\npublic class Main {\n  ${members}\n  public static void main(String[] args) throws Exception {\n    ${body}\n  }\n}\n`;

export const USES_CLI = mainClass(
  'System.out.println("options: " + new org.apache.commons.cli.Options().addOption("x", "").getOptions().size());',
);

export const junitTest = (assertion: string) =>
  `package demo;\npublic class MainTest { @org.junit.Test public void holds() { org.junit.Assert.assertTrue(${assertion}); } }\n`;

export const MAVEN_APP: Files = {
  'pom.xml': pom('app', { dependencies: [CLI, JUNIT], mainClass: 'demo.Main' }),
  'src/main/java/demo/Main.java': USES_CLI,
  'src/test/java/demo/MainTest.java': junitTest('new Main() != null'),
  LICENSE: MIT,
  'README.md': 'An application.\n',
};

export const MULTI_MODULE: Files = {
  'pom.xml': pom('suite', {
    more: '<packaging>pom</packaging><modules><module>core</module><module>extra</module></modules>',
  }),
  'core/pom.xml': modulePom('suite', 'suite-core', [CLI]),
  'core/src/main/java/core/Core.java': 'package core;\n/** The core. */\npublic class Core {}\n',
  'extra/pom.xml': modulePom('suite', 'suite-extra', [
    dependency('org.example:suite-core:${project.version}'),
  ]),
  'extra/src/main/java/extra/Extra.java':
    'package extra;\n/** More. */\npublic class Extra extends core.Core {}\n',
  LICENSE: MIT,
};

const inferredPom = (artifactId: string, more = '') =>
  `<project xmlns="http://maven.apache.org/POM/4.1.0"><parent/><artifactId>${artifactId}</artifactId>${more}</project>`;

/** MULTI_MODULE in model 4.1.0, with all left out that Maven 4 infers. */
export const INFERRED_MODULES: Files = {
  ...MULTI_MODULE,
  'pom.xml': pom('suite', { more: '<packaging>pom</packaging>' })
    .replaceAll('4.0.0', '4.1.0')
    .replace('">', '" root="true">'),
  'core/pom.xml': inferredPom('suite-core'),
  'extra/pom.xml': inferredPom(
    'suite-extra',
    `<dependencies>${dependency('org.example:suite-core')}</dependencies>`,
  ),
};

export const antBuild = (
  jar: string,
  before = '',
  classpath = '',
) => `<project default="jar" xmlns:ivy="antlib:org.apache.ivy.ant"><target name="jar">${before}
<mkdir dir="build/classes"/><javac srcdir="src" destdir="build/classes" release="11" includeantruntime="false">${classpath}</javac>
<jar destfile="dist/${jar}" basedir="build/classes"><manifest><attribute name="Main-Class" value="demo.Main"/></manifest></jar>
</target></project>\n`;

export const ANT_APP: Files = {
  'build.xml': antBuild('tool-2.1.jar'),
  'src/demo/Main.java': mainClass('System.out.println("built by Ant");'),
  'LICENSE.txt': MIT,
};

/** Builds in milliseconds, for tests about everything but Java. */
export const QUICK: Files = { 'pom.xml': pom('quick'), 'data.txt': 'one\n' };
export const QUICK_BUILD = 'mkdir -p target && zip -qX target/quick-1.0.jar data.txt';

export function recordedProject(files = QUICK, space = new Workspace()) {
  return space.prepare('galaxy', ['recorded', files], async () => {
    await space.project({ quick: files });
    await space.record('quick', QUICK_BUILD);
  });
}

export function generatedProject(files = QUICK, space = new Workspace()) {
  return space.prepare('galaxy', ['generated', files], async () => {
    await recordedProject(files, space);
    await space.gjp('generate-all');
  });
}
