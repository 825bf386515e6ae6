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
])('%j builds with %s', (files, tool) => {
  const root = scratchFolder(Object.fromEntries(files.map((file) => [`src/some/${file}`, ''])));
  expect(detectBuild(new Project(root), 'some').tool.id).toBe(tool);
});
