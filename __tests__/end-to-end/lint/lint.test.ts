import { PACKAGE_RULES } from '../../../src/lint/package-rules';
import { SOURCE_RULES } from '../../../src/lint/source-rules';
import { SPEC_RULES } from '../../../src/lint/spec-rules';
import { dependency, mainClass, MIT, pom, QUICK, QUICK_BUILD } from '../../helpers/projects';
import { Terminal } from '../../helpers/terminal';
import { REPO, Workspace } from '../../helpers/workspace';

const rulesOf = async (space: Workspace) =>
  [...new Set((await space.json('lint')).findings.map(({ rule }) => rule))].sort();

test('every rule can be broken, is reported with its reason and remedy, and is in the manual', async () => {
  const space = await new Workspace().project({
    quick: {
      'pom.xml': pom('quick', {
        dependencies: [dependency('a:b:1', '<scope>system</scope><systemPath>/opt/lib/b.jar</systemPath>')],
      }),
      'Main.java': mainClass('System.loadLibrary("x");', 'native void call();'),
      'manifest.txt': 'Class-Path: a.jar\nMain-Class: demo.Main\n',
      'extra/javax/inject/Inject.class': '',
      'extra/META-INF/maven/a/shaded/pom.properties': 'groupId=a\nartifactId=shaded\nversion=1\n',
      'lib/old.jar': 'prebuilt',
      '.mvn/wrapper/maven-wrapper.jar': 'wrapper',
    },
    empty: { 'pom.xml': pom('empty') },
    plain: { 'data.txt': '' },
  });
  await space.record(
    'quick',
    'javac -d classes Main.java; mkdir target; jar cfm target/quick-1.0.jar manifest.txt -C classes . -C extra .; cp lib/old.jar target; zip -q target/quick-1.0-tests.jar pom.xml; echo x >libx.so',
  );
  await space.record('empty', 'touch nothing');
  await space.record('plain', 'zip -q plain-1.jar data.txt');
  space.write({ 'src/plain/data.txt': 'edited' });
  await space.gjp('generate-all', 'plain', '--compat-version', '1');
  await space.gjp('generate-all', 'quick', '--distro', 'fedora', '--filter', '*.{jar,so}');
  space.write({
    'src/quick/quick.spec': `Version: 1.0-rc1\nSummary: Ends.\nLicense: Mine\nBuildArch: noarch\n%description\n${'long '.repeat(20)}\n%package javadoc\n%files\n/opt/quick-%{version}.jar\n`,
  });

  const { status, stdout } = await space.tryGjp('lint', '--json');
  const all = [...SOURCE_RULES, ...PACKAGE_RULES, ...SPEC_RULES].map(({ id }) => id).sort();
  expect(await rulesOf(space)).toEqual(all);
  expect(JSON.parse(stdout).findings).toContainEqual(
    expect.objectContaining({
      rule: 'load-library',
      level: 'warning',
      path: 'src/quick/Main.java',
      message: 'Line 5: calls System.loadLibrary.',
    }),
  );
  expect(status).toBe(1);
  expect((await space.tryGjp('lint', 'quick')).stdout).toMatch(
    /error prebuilt-jar: src\/quick\/lib\/old.jar: .*\n {2}Nobody can tell.*\n {2}Move it/,
  );
  expect(all.filter((id) => !space.read(`${REPO}/docs/guidelines.md`).includes(`\`${id}\``))).toEqual([]);
});

test('the wizard applies the mechanical remedies', async () => {
  const space = await new Workspace().project({
    quick: { ...QUICK, LICENSE: MIT, 'lib/old.jar': 'prebuilt', 'Old.class': '' },
  });
  await space.record('quick', QUICK_BUILD);
  const terminal = new Terminal(space);
  terminal.type('gjp');
  await terminal.answer('Where galaxy stands', 'Up', 'Up', 'Up', 'Up', 'Enter');
  await terminal.answer('2 errors');
  await terminal.answer('❯ Move the jars to the kit');
  await terminal.answer('1 error,');
  await terminal.answer('❯ Delete the prebuilt classes');
  await terminal.answer('0 errors', 'Escape');
  await terminal.sees('the sources changed after the dry run');
  expect(await rulesOf(space)).toEqual(['javadoc-missing']);
  expect((await space.tryGjp('lint')).status).toBe(0);
});
