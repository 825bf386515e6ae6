import { confirmPackage } from '../../../flows/wizard/answers';
import { readSettings } from '../../../src/project/settings';
import { built, jarOf, program } from '../../helpers/packages';
import { pom } from '../../helpers/projects';
import { ENTER, ESC, runStep } from '../../helpers/stub-prompts';

test('the Generate step shows the verdict and the tree, and keeps every answer in gjp.json', async () => {
  const script = `${jarOf('classes', 'target/app-1.0.jar')}; zip -q target/app-1.0-tests.jar pom.xml`;
  const { project } = await built('app', { 'pom.xml': pom('app'), ...program('classes') }, script);
  const { ui } = await runStep(project, (session) => confirmPackage(session, 'app'), [
    ...['More options', /^Commands$/, 'nonsense', 'tide=demo.Main'],
    ...['run as services', 'tide', 'JVM options', '-Xmx1g', 'Artifact aliases', ':app=old:name'],
    ...[
      'Further files',
      'pom.xml=/etc/app',
      'Further Requires',
      'graphviz',
      /test|check/i,
      'tide --help',
      ESC,
    ],
    ...['Installs', 'Kind', 'A library', ENTER, { toggle: ['tests.jar'] }],
  ]);
  expect(ui.transcript).toContain('app is an application: app-1.0.jar has a main class.');
  expect(ui.transcript).toContain('app is a library: you chose this kind.');
  expect(ui.refusals).toEqual([expect.stringContaining('NAME=MAIN_CLASS')]);
  expect(ui.pages[0].lines.join('\n')).toMatch(
    /\/etc\/app\/\n +pom.xml[^]*\/usr\/bin\/\n +tide [^]*tide.service[^]*not installed:\n +tests:\n +target\/app-1.0-tests.jar/,
  );
  expect((await readSettings(project)).packages.app).toEqual({
    kind: 'library',
    launchers: ['tide=demo.Main'],
    services: ['tide'],
    javaOptions: '-Xmx1g',
    aliases: { ':app': ['old:name'] },
    install: ['pom.xml=/etc/app'],
    requires: ['graphviz'],
    checks: ['tide --help'],
    filter: ['**/target/app-*.jar', '**/target/app-*-tests.jar'],
  });
});
