import { Project } from '../../../src/project/layout.js';
import { detectBuild } from '../../../src/tools/detect.js';
import { scratchFolder } from '../../helpers/scratch';

test.each([
  [['pom.xml', 'build.xml'], 'maven'],
  [['top/build.xml', 'top/sub/pom.xml'], 'ant'],
  [['build.xml', 'ivy.xml'], 'ivy'],
  [['build.gradle.kts'], 'gradle'],
  [['Makefile'], 'make'],
  [['src/A.java'], 'javac'],
  [['src/A.java', 'make/build.xml'], 'ant'],
  [['src/A.java', 'examples/pom.xml'], 'javac'],
  [['src/A.java', 'web/build.xml', 'web/src/B.java'], 'javac'],
  [['README', 'a/A.java', 'a/Makefile'], 'javac'],
])('%j builds with %s', (files, tool) => {
  const root = scratchFolder(Object.fromEntries(files.map((file) => [`src/some/${file}`, ''])));
  expect(detectBuild(new Project(root), 'some').tool.id).toBe(tool);
});

const withMain = (name: string) =>
  `package com.example;\nclass ${name} { public static void main(String[] a) {} }`;

test.each([
  [{ 'Demo.java': withMain('Demo') }, "find . -name '*.java' -exec javac -d classes {} + && jar cf some.jar"],
  [
    {
      'src/com/example/Some.java': withMain('Some'),
      'src/com/example/text/Words.properties': '',
      'src/com/example/test/SomeTest.java': '',
      'lib/moon.jar': '',
    },
    "find src -name '*.java' ! -path '*/test/*' -exec javac -d classes -cp 'lib/*' {} + && " +
      '(cd src && cp --parents com/example/text/*.properties ../classes) && jar cfe some.jar com.example.Some',
  ],
])('the command for sources with no build file: %#', (files, command) => {
  const root = scratchFolder(
    Object.fromEntries(Object.entries(files).map(([file, text]) => [`src/some/${file}`, text])),
  );
  expect(detectBuild(new Project(root), 'some').command).toBe(`mkdir -p classes && ${command} -C classes .`);
});

test.each([
  ['tide: tide.c\n\t$(CC) tide.c', 'src/some/java'],
  ['tide: tide.c\n\t$(CC) tide.c\n\t$(MAKE) -C binding', 'src/some'],
])('with %j as the top Makefile, the build runs in %s', (makefile, folder) => {
  const root = scratchFolder({ 'src/some/Makefile': makefile, 'src/some/java/Makefile': 'tide.jar:' });
  expect(detectBuild(new Project(root), 'some').folder).toBe(folder);
});
