import { MIRROR_PASSWORD, useMirror } from '../../helpers/mirror';
import { pom, QUICK } from '../../helpers/projects';
import { Terminal } from '../../helpers/terminal';
import { expectRefusal, Workspace } from '../../helpers/workspace';

async function inShell(space: Workspace) {
  const terminal = new Terminal(space, { columns: 120 });
  terminal.type('gjp shell');
  await terminal.sees('[dry run: galaxy]');
  return terminal;
}

async function leave(terminal: Terminal, line = 'exit') {
  terminal.type(line);
  await terminal.sees(/Next: gjp finish\nouter>/);
}

const ticks = (commands) => commands.map(({ text, ticked, reason }) => [text, ticked || reason]);

test('what is typed replays faithfully, from another path', async () => {
  const space = await new Workspace().project({ quick: { ...QUICK, 'a b/keep': '' } });
  space.write(
    {
      '.bashrc':
        "HISTCONTROL=ignoreboth; HISTTIMEFORMAT='%F '; alias mk='mkdir -p'; PROMPT_COMMAND='history -a'\n",
      '.bash_history': 'mine\n',
    },
    space.home,
  );
  const terminal = await inShell(space);
  await terminal.command('mk out');
  await terminal.command(` export GREETING='it'"'"'s $HOME "here"'`);
  await terminal.command(`cat >out/document <<'EOF'\n$literal \`too\`\n\n  ${space.cwd}/kit\nEOF`);
  await terminal.command('for n in 1 2\ndo\n  echo "$n $GREETING" >>out/loop\ndone');
  await terminal.command('cd a\t');
  await terminal.command('echo again >>../out/twice');
  await terminal.command('echo again >>../out/twice');
  await terminal.command('cd .. && false');
  await terminal.command(`sort -r '${space.cwd}/src/quick/out/loop' | tr a-z A-Z >out/pipe`);
  terminal.paste('touch out/first\nfalse\ntouch out/last');
  await terminal.answer('touch out/last');
  await leave(terminal, 'basename "$PWD" >out/final && exit');

  const recorded = await space.sh(`cd src/quick/out && tail -n +1 * | sed 's|${space.cwd}|ROOT|'`);
  const { commands } = await space.json('finish');
  expect(ticks(commands).filter(([, ticked]) => ticked !== true)).toEqual([
    ['cd .. && false', 'failed, status 1'],
    ['false', 'failed, status 1'],
  ]);
  await space.gjp('generate-package-script');
  expect(space.read('src/quick/build.sh')).not.toContain(space.root);
  const replayed = await space.sh(
    `cp -a . '../else where' && cd '../else where' && root=$PWD && bash src/quick/build.sh && cd src/quick/out && tail -n +1 * | sed "s|$root|ROOT|"`,
  );
  expect(replayed).toBe(recorded);
  expect(recorded).toMatch(
    /\$literal `too`\n\n {2}ROOT\/kit[^]*==> final[^]*==> first[^]*==> last[^]*2 IT'S \$HOME "HERE"[^]*again\nagain/,
  );
  expect(space.read('../home/.bash_history')).toBe('mine\n');
});

test('Ctrl-C, job control and full-screen programs work, and are judged rightly', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  const terminal = await inShell(space);
  terminal.type('sh -c "echo sleeping now; exec sleep 600"');
  await terminal.answer(/^sleeping now/m, 'C-c');
  await terminal.command('ls');
  terminal.type('sh -c "echo reading now; read -r line"');
  await terminal.answer(/^reading now/m, 'C-z');
  await terminal.sees('Stopped');

  terminal.type('fg');
  await terminal.answer(/fg\nsh -c "echo reading/, 'an answer', 'Enter');
  await terminal.command('pwd');
  terminal.type('seq 500 | more');
  await terminal.answer('--More--', 'q');
  expect(await terminal.command('gjp finish')).toContain('Leave the shell with `exit` first');
  await leave(terminal);
  expect(ticks((await space.json('finish')).commands).slice(0, 3)).toEqual([
    ['sh -c "echo sleeping now; exec sleep 600"', 'failed, status 130'],
    ['ls', 'changes nothing'],
    ['sh -c "echo reading now; read -r line"', true],
  ]);
});

test("every way to call Maven downloads into the kit through the packager's mirror, whose password stays out", async () => {
  const space = await new Workspace().project(
    {
      app: {
        'pom.xml': pom('app'),
        Makefile: 'all:\n\tmvn -q resources:resources\n',
        'run.sh': '#!/bin/sh\nmvn -q jar:jar\n',
      },
    },
    'my galaxy',
  );
  const mirror = await useMirror(space);
  await space.gjp('kit', 'add', '--system', 'maven');
  await space.record('app', 'make; ./run.sh; gjp mvn -q clean');
  expect(space.list('kit/m2/org/apache/maven/plugins')).toEqual(
    expect.arrayContaining(['maven-clean-plugin', 'maven-jar-plugin', 'maven-resources-plugin']),
  );
  expect(space.list('../home/.m2')).toEqual(['settings.xml']);
  await space.gjp('generate-all');
  const everything = 'git cat-file --batch-all-objects --batch; cat output/*/*.s*; xz -dc output/*/*.xz';
  expect(
    await space.sh(`{ ${everything}; } | grep -acF -e ${MIRROR_PASSWORD} -e ${mirror.url} || true`),
  ).toBe('0');
  const asked = mirror.requests.length;
  await space.sh('bash src/app/build.sh');
  expect(mirror.requests).toHaveLength(asked);
});

test('a secret stays out of git, and so does a file that it was written to', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  const { stdout, stderr } = await space.record(
    'quick',
    'export DEPLOY_TOKEN=s3cr3t-value; echo "$DEPLOY_TOKEN" | tee report.txt >../../kit/note; touch built',
  );
  expect(stdout).toContain('[x] export DEPLOY_TOKEN="$GJP_SECRET_1"');
  expect(stderr).toContain('Left out 1 secret value');
  expect(stderr).toMatch(/not committed to git.*kit\/note.*report\.txt/);
  await space.gjp('generate-all');
  expect(
    await space.sh('{ git cat-file --batch-all-objects --batch; cat output/*/*; } | grep -ac s3cr3t || true'),
  ).toBe('0');
  expect(space.read('src/quick/build.sh')).toContain('touch built');
  await space.expectSoundRepository();
});

describe("in the packager's own shell", () => {
  async function session(lines: string[]) {
    const space = await new Workspace().project({
      app: {
        'build.xml': '<project default="a"><target name="a"><touch file="${name}.jar"/></target></project>',
      },
    });
    await space.gjp('kit', 'add', '--system', 'ant');
    space.write({ '.bash_history': 'gjp dry-run\ntouch from-an-older-run\n' }, space.home);
    const { stderr } = await space.run(['bash', '--norc', '-i'], {
      input: ['gjp dry-run', ...lines, 'gjp finish', ''].join('\n'),
    });
    await space.gjp('generate-package-script');
    return { stderr, script: space.read('src/app/build.sh').split('# The recorded commands.\n')[1] };
  }

  test('commands come from the history where it has them', async () => {
    const { stderr, script } = await session([
      'cd src/app',
      'ls',
      'touch first',
      'gjp ant nonsense',
      'NAME=1 gjp ant -Dname="a b"',
      'history -a',
    ]);
    expect(script).toBe('cd src/app\ntouch first\nNAME=1 ant -Dname="a b"\n');
    expect(stderr).not.toContain("not in bash's history file");
  });

  test('finish says what it could not see', async () => {
    const { stderr, script } = await session(['cd src/app', 'touch unseen', 'gjp ant -Dname="a b"']);
    expect(script).toBe("cd src/app\nant '-Dname=a b'\n");
    expect(stderr).toContain("not in bash's history file");
  });
});

test("a tool's arguments and exit status pass through", async () => {
  const space = await new Workspace().project({ quick: QUICK });
  space.write({ 'kit/maven/bin/mvn': '#!/bin/sh\nprintf "%s\\n" "$@"; exit 7\n' });
  await space.gjp('dry-run');
  const { status, stdout } = await space.tryGjp('mvn', '--help', '-C', '--json', 'a b', '--', '');
  expect(stdout.split('\n').slice(0, 6)).toEqual(['--help', '-C', '--json', 'a b', '--', '']);
  expect(status).toBe(7);
});

test.each(['false; touch never', 'cd nowhere && true; touch never', 'touch a; exit 3', 'if then'])(
  'a script that fails is aborted: %s',
  async (script) => {
    const space = await new Workspace().project({ quick: QUICK });
    const before = await space.fingerprint('src');
    expectRefusal(await space.tryGjp('-C', 'src/quick', 'dry-run', '--script', script), /The script failed/);
    expect(await space.fingerprint('src')).toBe(before);
    expect(await space.sh('git tag')).toBe('gjp_init_1');
  },
);
