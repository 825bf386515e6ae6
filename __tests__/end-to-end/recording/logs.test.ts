import { QUICK, QUICK_BUILD } from '../../helpers/projects';
import { expectRefusal, Workspace } from '../../helpers/workspace';

const logNamedIn = (output: string) => /\.git\/gjp\/logs\/\S+/.exec(output)[0];

test('a failed script, replay or new release shows the real error, and leaves its whole log with secrets masked', async () => {
  const space = await new Workspace().project();
  await space.gjp('add', await space.release('quick-1.0', { ...QUICK, 'check.sh': 'echo all is well\n' }));
  const { stdout } = await space.record('quick/quick-1.0', `sh check.sh; ${QUICK_BUILD}`);
  expect(space.read(logNamedIn(stdout))).toBe('all is well\n');

  space.env.DEPLOY_TOKEN = 's3cr3t-value';
  const check = `echo "using $DEPLOY_TOKEN"; echo 'A.java:1: error: missing ;' >&2; seq 3000; exit 1\n`;
  const broken = await space.release('quick-1.1', { ...QUICK, 'check.sh': check });
  for (const command of [
    ['change-sources', broken],
    ['dry-run', '--replay'],
    ['dry-run', '--script', check],
  ]) {
    const result = await space.tryGjp(...command);
    expectRefusal(result, /gjp: .*\n {2}A\.java:1: error: missing ;\n {2}The whole log: /);
    const lines = space.read(logNamedIn(result.stderr)).trimEnd().split('\n');
    expect(lines).toHaveLength(3002);
    expect(lines).toContain('using ***');
  }
  await space.expectSoundRepository();
});

test('`gjp mvn` keeps a log, unless it is a part of a script that has one', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  space.write({ 'kit/maven/bin/mvn': '#!/bin/sh\necho "[ERROR] No goal $1"; exit 7\n' });
  await space.record('quick', 'mvn first || touch built');
  await space.gjp('dry-run');
  const { stderr } = await space.tryGjp('mvn', 'second');
  expect(stderr).toContain('Maven failed with status 7.\n  [ERROR] No goal second');
  expect(space.read(logNamedIn(stderr))).toBe('[ERROR] No goal second\n');
  expect(space.list('.git/gjp/logs')).toEqual(['build-1.log', 'build-2.log']);
});
