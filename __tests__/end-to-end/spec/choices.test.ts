import { expectToBuild } from '../../helpers/farm';
import {
  CLI,
  dependency,
  mainClass,
  modulePom,
  MULTI_MODULE,
  pom,
  QUICK,
  QUICK_BUILD,
  recordedProject,
} from '../../helpers/projects';
import { Terminal } from '../../helpers/terminal';
import { expectRefusal, Workspace } from '../../helpers/workspace';

const installed = (space: Workspace, name = 'quick') =>
  space.read(`output/${name}/${name}.spec`).match(/^%\{_\w+\}\S+\.[jw]ar$/gm);

async function producing(jars: string[], files = QUICK, manifest = '') {
  const space = await new Workspace().project({
    quick: { ...files, 'META-INF/MANIFEST.MF': `Manifest-Version: 1.0\r\n${manifest}\r\n` },
  });
  space.write({ 'kit/jars/other.jar': 'copied' });
  await space.record(
    'quick',
    `mkdir -p target/lib; cp ../../kit/jars/other.jar target; for jar in ${jars.join(' ')}; do echo "$jar" >name; zip -qX "target/$jar" name META-INF/MANIFEST.MF; done`,
  );
  return space;
}

test('only the real jar is installed by default, and a filter changes that', async () => {
  const space = await producing([
    'quick-1.0.jar',
    'quick-1.0-tests.jar',
    'quick-1.0-sources.jar',
    'quick-1.0-javadoc.jar',
    'original-quick-1.0.jar',
    'quick-1.0-jar-with-dependencies.jar',
    'lib/x.jar',
  ]);
  await space.gjp('generate-all');
  expect(installed(space)).toEqual(['%{_javadir}/%{name}.jar']);
  await space.gjp(
    'generate-all',
    '--filter',
    'quick-*.jar',
    '--filter',
    '!*-{sources,javadoc,jar-with-dependencies}.jar',
  );
  expect(installed(space)).toEqual(['%{_javadir}/%{name}/quick-tests.jar', '%{_javadir}/%{name}/quick.jar']);
  expect(space.read('output/quick/quick.spec')).toContain('mvn(org.example:quick::tests:) = %{version}');
});

test('the screen changes the files and the options, and keeps them in gjp.json', async () => {
  const space = await producing(['quick-1.0.jar', 'quick-1.0-tests.jar']);
  const terminal = new Terminal(space);
  terminal.type('gjp');
  await terminal.answer('Continue: Generate');
  await terminal.answer('Is this right', 'Up', 'Enter');
  await terminal.answer('More options for quick', '6');
  await terminal.answer('Artifacts: org.example:quick', 'nonsense', 'Enter');
  await terminal.answer('lacks an "="', 'C-u', ':quick=old:name', 'Enter');
  await terminal.answer(/❯ Artifact aliases +:quick=old:name/, 'Escape');
  await terminal.answer('Is this right');
  await terminal.answer('Which files', 'G', 'Space', 'Enter');
  await terminal.sees('The specs and archives are in output/');
  expect(JSON.parse(space.read('gjp.json')).packages.quick).toEqual({
    filter: ['**/target/quick-*.jar', '**/target/quick-*-tests.jar'],
    aliases: { ':quick': ['old:name'] },
  });
});

test('a jar of another name gets a link, a WAR its own folder, and odd names are safe', async () => {
  const space = await producing([`'my %{name} $(lib)-1.0.jar'`, 'web-1.0.war']);
  await space.gjp('generate-all');
  const files = await (await expectToBuild(space)).query('quick', '-lv');
  expect(files.join('\n')).toMatch(
    /\/usr\/share\/java\/my-name-lib-\.jar -> quick\.jar[^]*\/usr\/share\/quick\/webapps\/web\.war/,
  );
});

test('a compatibility package has versioned files and Provides, and an EE API its folder', async () => {
  const space = await producing(['quick-1.0.jar']);
  await space.gjp('generate-all', '--compat-version', '1.0', '--ee-api', 'javax.inject');
  const { query, root } = await expectToBuild(space);
  expect(await query('quick', '--provides')).toEqual([
    'javax.inject',
    'mvn(org.example:quick:1.0) = 1.0',
    'mvn(org.example:quick:pom:1.0) = 1.0',
    'quick = 1.0-0',
  ]);
  expect(await space.sh(`cd ${root}/usr/share; find -L java maven-poms -type f | sort`)).toBe(
    'java/javax.inject/quick-1.0.jar\njava/quick-1.0.jar\nmaven-poms/quick-1.0.pom',
  );
  await space.gjp('generate-all', '--skip-artifact', ':quick', '--compat-version', '', '--ee-api', '');
  expect(installed(space)).toBeNull();
});

test("an application can take its libraries from the system, and lose its manifest's Class-Path", async () => {
  const space = await producing(
    ['quick-1.0.jar'],
    { 'pom.xml': pom('quick', { dependencies: [CLI] }) },
    'Class-Path: lib/a.jar\r\n  lib/b.jar\r\nMain-Class: demo.Main\r\n',
  );
  await space.gjp('generate-all', '--dependencies', 'system', '--strip-class-path');
  const { query, root } = await expectToBuild(space);
  expect(await query('quick', '--requires')).toContain('mvn(commons-cli:commons-cli)');
  expect(space.read(`${root}/usr/bin/quick`)).toContain('for library in commons-cli:commons-cli');
  expect(await space.sh(`unzip -p ${root}/usr/share/java/quick.jar META-INF/MANIFEST.MF`)).toBe(
    'Manifest-Version: 1.0\r\nMain-Class: demo.Main',
  );
});

test("an unknown licence is flagged, never defaulted, and the kit's is worked out", async () => {
  const space = await recordedProject({
    ...QUICK,
    'pom.xml': pom('quick').replace('The MIT License', 'Acme Terms'),
  });
  space.write(
    {
      'a/b/1/b-1.jar': '',
      'a/b/1/b-1.pom':
        '<project><parent><groupId>a</groupId><artifactId>p</artifactId><version>1</version></parent></project>',
      'a/p/1/p-1.pom': pom('p'),
      'a/c/1/c-1.jar': '',
    },
    'kit/m2',
  );
  expect((await space.gjp('generate-all')).stderr).toMatch(
    /licence of quick is unknown \(upstream says "Acme Terms"\)[^]*1 artifact of unknown licence: a:c:1/,
  );
  expect(space.read('output/quick/quick.spec')).toMatch(/^License: +LicenseRef-Unknown$/m);
  expect(space.read('output/galaxy-kit/galaxy-kit.spec')).toMatch(/^License: +LicenseRef-Unknown AND MIT$/m);
});

test.each([
  [['--set', 'colour=red'], /no field "colour"/],
  [['--set', 'version'], /lacks an "="/],
  [['--alias', ':quick=%(id)'], /aliases.*group:artifact/],
  [['.', 'missing.xml'], /There is no missing.xml/],
])('%j is refused', async (flags, cause) => {
  const space = await recordedProject();
  expectRefusal(await space.tryGjp('generate-all', ...flags), cause, 2);
  await space.expectSoundRepository();
});

test("a module that upstream does not publish, and a jar that is not a module's own, are left out", async () => {
  const unpublished = modulePom('suite', 'suite-extra').replace(
    '</project>',
    '<properties><maven.deploy.skip>true</maven.deploy.skip></properties></project>',
  );
  const space = await new Workspace().project({ suite: { ...MULTI_MODULE, 'extra/pom.xml': unpublished } });
  await space.record(
    'suite',
    'mkdir {core,extra}/target; for jar in core/target/{suite-core-1.0,shrunk}.jar extra/target/suite-extra-1.0.jar; do echo $jar >name; zip -q $jar name; done',
  );
  await space.gjp('generate-all');
  expect(space.read('output/suite/suite.spec').match(/^install .*?\.jar/gm)).toEqual([
    expect.stringContaining('suite-core-1.0.jar'),
  ]);
  await space.gjp('generate-all', '--filter', '**/core/**/*.jar');
  expect(space.read('output/suite/suite-metadata.xml').match(/[\w-]+\.jar/g)).toEqual(['suite-core.jar']);
});

const zipped = (path: string) => `mkdir -p "$(dirname ${path})" && zip -qX ${path} data.txt`;

test.each([
  ['a jar and its copy under a shorter name', `${QUICK_BUILD}; cp target/quick-1.0.jar target/quick.jar`],
  ['a jar that another tool put deep in target/', `javac Empty.java; ${zipped('target/lib/quick.jar')}`],
  [
    'a jar that another tool gave a second version',
    `javac Empty.java; ${zipped('libs/quick-1.0-v2-SNAPSHOT.jar')}`,
  ],
])("%s is installed once, as the POM's main artifact", async (_, build) => {
  const space = await new Workspace().project({ quick: { ...QUICK, 'Empty.java': '' } });
  await space.record('quick', build);
  await space.gjp('generate-package-spec');
  const spec = space.read('src/quick/quick.spec');
  expect(spec.match(/^%\{_javadir\}.*/gm)).toEqual(['%{_javadir}/%{name}.jar']);
  expect(spec).toContain('mvn(org.example:quick) = %{version}');
});

test('where every jar is left out, the note says why', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  await space.record('quick', zipped('target/quick-1.0-tests.jar'));
  expect((await space.json('generate-package-spec')).notes.join()).toContain(
    'installs no jar: left out are quick-1.0-tests.jar (tests)',
  );
});

describe('of several modules', () => {
  async function specWhereToolNeeds(needed: string[]) {
    const modules = ['api', 'impl', 'bridge', 'tool'];
    const needs = { bridge: [CLI], tool: needed.map((module) => dependency(`org.example:${module}:1.0`)) };
    const space = await new Workspace().project({
      suite: {
        'pom.xml': pom('suite', {
          more: `<packaging>pom</packaging><modules>${modules.map((module) => `<module>${module}</module>`).join('')}</modules>`,
        }),
        ...Object.fromEntries(
          modules.map((module) => [`${module}/pom.xml`, modulePom('suite', module, needs[module])]),
        ),
        'tool/META-INF/MANIFEST.MF': 'Main-Class: demo.Main\n',
      },
    });
    space.write({ 'kit/m2/commons-cli/commons-cli/1.9.0/commons-cli-1.9.0.jar': 'library' });
    await space.record(
      'suite',
      `for m in ${modules.join(' ')}; do (cd $m; mkdir target; zip -qr target/$m-1.0.jar . -x 'target/*'); done`,
    );
    await space.gjp('generate-package-spec');
    const spec = space.read('src/suite/suite.spec');
    return { spec, classPath: spec.match(/(?<=^jars=.*\/)[\w-]+\.jar$/gm) };
  }

  test('a small tool does not make the libraries an application', async () => {
    const { spec, classPath } = await specWhereToolNeeds([]);
    expect(spec).toMatch(/Requires: +mvn\(commons-cli:commons-cli\)[^]*\n%\{_bindir\}\/tool\n/);
    expect(spec).not.toContain('for library in');
    expect(classPath).toEqual(['tool.jar']);
  });

  test('a program that runs on most of them is one, with only those on its class path', async () => {
    const { spec, classPath } = await specWhereToolNeeds(['api', 'bridge']);
    expect(spec).toMatch(/bundled\(commons-cli\)[^]*\n%\{_bindir\}\/%\{name\}\n/);
    expect(classPath).toEqual(['tool.jar', 'api.jar', 'bridge.jar', 'commons-cli.jar']);
  });
});

test("a launcher opens the modules that the jar's manifest asks for", async () => {
  const space = await new Workspace().project({
    'opener-1': {
      'Main.java': mainClass('System.out.print(String.class.getDeclaredField("value").trySetAccessible());'),
      'MANIFEST.MF': 'Main-Class: demo.Main\nAdd-Opens: java.base/java.lang $(nonsense)\n',
    },
  });
  await space.record('opener', 'javac -d . Main.java && jar cfm opener.jar MANIFEST.MF demo');
  await space.gjp('generate-all');
  expect(await space.sh(`${(await expectToBuild(space)).root}/usr/bin/opener`)).toBe('true');
});
