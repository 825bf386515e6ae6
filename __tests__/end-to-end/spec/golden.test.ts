// Five kinds of project, each built once. GJP_UPDATE_GOLDEN=1 writes the expected specs anew.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expectToBuild } from '../../helpers/farm';
import { useMirror } from '../../helpers/mirror';
import {
  ANT_APP,
  CLI,
  dependency,
  mainClass,
  MAVEN_APP,
  MIT,
  MULTI_MODULE,
  pom,
} from '../../helpers/projects';
import { REPO, Workspace } from '../../helpers/workspace';

const JNI_BUILD = `javac --release 8 -d classes Main.java && jar cfe native-1.0.jar demo.Main -C classes .
jdk=$(dirname "$(dirname "$(readlink -f "$(command -v javac)")")")
gcc -shared -fPIC -I"$jdk/include" -I"$jdk/include/linux" -Wl,-soname,libanswer.so -Wl,--no-as-needed -s -o libanswer.so answer.c`;

const PROJECTS = {
  library: {
    files: {
      'pom.xml': pom('library', {
        version: '2.0-RC1',
        dependencies: [CLI, dependency('junit:junit:4.13.2', '<optional>true</optional>')],
      }),
      'src/main/java/lib/Window.java':
        'package lib;\n/** Needs a desktop. */\npublic class Window extends javax.swing.JFrame {}\n',
      LICENSE: MIT,
      'README.md': 'A library.\n',
    },
    script: 'mvn -q package javadoc:aggregate -Ddoclint=none',
  },
  suite: {
    files: MULTI_MODULE,
    script: 'mvn -q package',
    flags: [
      '--subpackage',
      ':suite-extra=@module',
      '--alias',
      ':suite-core=old.group:core',
      '--jar-name',
      ':suite-core=core',
    ],
  },
  app: { files: MAVEN_APP, script: 'mvn -q package', prints: 'options: 1' },
  native: {
    files: {
      'Main.java': mainClass(
        'System.loadLibrary("answer"); System.out.println(answer());',
        'static native int answer();',
      ),
      'answer.c':
        '#include <jni.h>\nJNIEXPORT jint JNICALL Java_demo_Main_answer(JNIEnv *env, jclass type) { return 42; }\n',
      LICENSE: MIT,
    },
    script: JNI_BUILD,
    flags: ['--set', 'summary=Answers through JNI', '--set', 'url=https://example.org/native'],
    prints: '42',
  },
  tool: {
    files: ANT_APP,
    script: 'ant',
    flags: ['--set', 'summary=Built with Ant', '--set', 'url=https://example.org/tool'],
    prints: 'built by Ant',
  },
};

let space: Workspace;

beforeAll(async () => {
  space = await new Workspace().project();
  await useMirror(space);
  for (const tool of ['maven', 'ant']) await space.gjp('kit', 'add', '--system', tool);
  for (const [name, { files, script }] of Object.entries(PROJECTS)) {
    await space.gjp('add', await space.release(`${name}-1.0`, files));
    await space.record(`${name}/${name}-1.0`, script);
  }
  for (const [name, { flags = [] }] of Object.entries(PROJECTS))
    await space.gjp('generate-all', name, ...flags);
});

function expectGolden(name: string, folder: string) {
  const spec = space
    .read(`output/${name}/${name}.spec`)
    .replace(/^\* \w{3} \w{3} \d\d \d{4}/gm, '* DATE')
    .replace(/(java-devel >= (1:)?)\S+/, '$1JDK');
  const golden = `${REPO}/__tests__/end-to-end/spec/golden/${folder}`;
  if (process.env.GJP_UPDATE_GOLDEN) {
    mkdirSync(golden, { recursive: true });
    writeFileSync(`${golden}/${name}.spec`, spec);
  }
  expect(spec).toBe(readFileSync(`${golden}/${name}.spec`, 'utf8'));
}

test.each(['opensuse', 'fedora', 'mageia'])(
  '%s: the specs are the golden ones, and hold still when generated again',
  async (distro) => {
    await space.gjp('generate-all', '--distro', distro);
    for (const name of Object.keys(PROJECTS)) expectGolden(name, distro);
    await space.sh('rm output/*/*.spec');
    await space.gjp('generate-all');
    for (const name of Object.keys(PROJECTS)) expectGolden(name, distro);
  },
);

test.each(['opensuse', 'fedora', 'mageia'])(
  '%s: they build, their programs run, and rpmlint finds no error',
  async (distro) => {
    await space.gjp('generate-all', '--distro', distro);
    const { root, rpms, query } = await expectToBuild(space);
    for (const [name, { prints }] of Object.entries(PROJECTS))
      if (prints) expect(await space.sh(`${root}/usr/bin/${name}`)).toBe(prints);
    expect(await query('library', '--requires')).toEqual(
      expect.arrayContaining([
        'mvn(commons-cli:commons-cli)',
        `java >= ${distro === 'opensuse' ? '' : '1:'}1.8.0`,
      ]),
    );
    expect(await query('library-javadoc', '-l')).toContain('/usr/share/javadoc/library/lib/Window.html');
    expect(await query('native', '-l')).toEqual(
      expect.arrayContaining([
        '/usr/lib/java/native.jar',
        expect.stringMatching(/^\/usr\/lib(64)?\/native\/libanswer.so$/),
      ]),
    );
    expect(readFileSync(`${root}/usr/share/maven-metadata/suite.xml`, 'utf8')).toMatch(
      /<path>\/usr\/share\/java\/suite\/suite-core.jar<\/path>[^]*<groupId>old.group/,
    );

    const { stdout } = await space.run([
      'bash',
      '-c',
      `rpmlint -c ${REPO}/templates/rpmlint.toml $(ls ${rpms}/*/*.rpm | grep -v -- -kit-)`,
    ]);
    expect(stdout).toMatch(/7 packages and 0 specfiles checked/);
    expect(stdout.split('\n').filter((line) => line.includes(': E: '))).toEqual([]);
    expect((await space.json('lint')).findings.filter(({ level }) => level === 'error')).toEqual([]);
  },
);

test('xmvn specs are the golden ones, and verify does not claim to have built them', async () => {
  await space.gjp(
    'generate-all',
    'suite',
    '--distro',
    'fedora',
    '--style',
    'xmvn',
    '--remove-dep',
    ':commons-cli',
    '--compat-version',
    '1',
  );
  for (const name of ['app', 'tool']) await space.gjp('generate-all', name, '--style', 'xmvn');
  for (const name of ['suite', 'app', 'tool']) expectGolden(name, 'xmvn');
  const { status, stderr } = await space.tryGjp('verify', 'app');
  expect([status, stderr]).toEqual([1, expect.stringContaining('app was not built')]);
});
