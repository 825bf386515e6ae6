import { expectToBuild } from '../../helpers/farm';
import { pom, QUICK, QUICK_BUILD } from '../../helpers/projects';
import { tar } from '../../helpers/tar';
import { expectRefusal, Workspace } from '../../helpers/workspace';

test('a refused archive is named, and the command leaves nothing behind', async () => {
  const space = await new Workspace().project();
  space.write({ '../archive': await tar({ name: 'fine' }, { name: '../outside' }) });
  const everything = () => space.sh('cd ..; find galaxy tmp -type f -printf "%p %s %n\\n" -o -print | sort');
  const before = await everything();
  expectRefusal(await space.tryGjp('add', '../archive'), /"..\/outside" would be written outside/);
  expect(await everything()).toBe(before);
});

test('the limits can be lowered and raised', async () => {
  const space = await new Workspace().project();
  const archive = await space.release('quick-1.0', QUICK);
  expectRefusal(
    await space.tryGjp('add', archive, '--max-entries', '2'),
    /more than 2 entries[^]*--max-entries/,
  );
  expectRefusal(await space.tryGjp('add', archive, '--max-size', '1k'), /more than 1.0 kB/);
  expectRefusal(await space.tryGjp('add', archive, '--max-size', 'much'), /takes a number/, 2);
  await space.gjp('add', archive, '--max-size', '1G');
});

test('odd names, read-only files, a tight umask and the C locale simply work', async () => {
  const space = await new Workspace().project({}, `-my "gälaxy" 100% $HOME's`);
  const top = `-it's "%{odd}" $x é`;
  space.write(
    { ...QUICK, LICENSE: 'terms', [`${'deep/'.repeat(30)}file`]: '', 'locked/file': '' },
    `../up/${top}`,
  );
  await space.sh(
    `cd ../up; (cd ./*; echo x >"$(printf 'l\\351')"; chmod 444 locked/file; chmod 555 locked); tar -czf '../odd %s.tgz' -- *`,
  );
  space.env = {
    ...space.env,
    LANG: 'C',
    LC_ALL: 'C',
    BUILD: `cd -- src/quick/*/ && cat l? deep/*/*/* 2>&1 | wc -l >>data.txt; cp "$PROJECT_PREFIX/kit/m2/settings.xml" .; ${QUICK_BUILD}`,
  };
  await space.sh(
    `umask 077; gjp add '../odd %s.tgz' --name quick; gjp dry-run --script "$BUILD"; gjp generate-all; gjp verify`,
  );
  expect(await (await expectToBuild(space)).query('quick', '-l')).toEqual(
    expect.arrayContaining(['/usr/share/java/quick.jar', expect.stringMatching(/LICENSE$/)]),
  );
  await space.expectSoundRepository();
});

test("escape sequences in upstream's text never reach the terminal", async () => {
  const evil = '\x1b]0;title\x07\x1b[2J\u009b';
  const space = await new Workspace().project({
    quick: {
      'data.txt': '',
      'pom.xml': pom('quick').replace('The MIT License', `Terms&#27;[2J${evil}`),
      [`lib${evil}.jar`]: '',
    },
  });
  space.write({ '../bad.tar': await tar({ name: `../${evil}` }) });
  space.write({ [`../notes${evil}.txt`]: '' });
  // Each command must get as far as printing the text, without its control characters.
  const commands: [args: string[], status: number, printed: string][] = [
    [['add', '../bad.tar'], 1, '"../" would be written outside'],
    [
      ['-C', 'src/quick', 'dry-run', '--script', `${QUICK_BUILD}; cp target/*.jar 'x${evil}.jar'`],
      0,
      "'x.jar'",
    ],
    [['generate-all'], 0, 'upstream says "Terms'],
    [['lint'], 1, 'src/quick/lib.jar'],
    [['lint', '--json'], 1, 'lib\\u001b]0;title\\u0007\\u001b[2J\\u009b.jar'],
    [['purge-jars'], 0, 'kit/jars/lib.jar'],
    [['kit', 'list'], 0, 'lib.jar'],
    [['kit', 'add', `../notes${evil}.txt`], 0, 'notes'],
    [['history'], 0, 'notes'],
  ];
  for (const [args, status, printed] of commands) {
    const result = await space.tryGjp(...args);
    const output = result.stdout + result.stderr;
    expect([result.status, output]).toEqual([status, expect.stringContaining(printed)]);
    expect(output).not.toMatch(/(?!\n)\p{Cc}/u);
  }
});
