import { QUICK, QUICK_BUILD } from '../../helpers/projects';
import { expectRefusal, Workspace } from '../../helpers/workspace';

test('a value that may be an example needs an answer, and the rest of its command always stays', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  const record = (...flags: string[]) =>
    space.tryGjp(
      '-C',
      'src/quick',
      'dry-run',
      ...flags,
      '--script',
      `echo db.password=changeme >f && ${QUICK_BUILD}`,
    );
  expectRefusal(await record(), /"changeme".\n.*--keep-examples/, 2);
  expect(await space.sh('git tag')).toBe('gjp_init_1');

  expect((await record('--omit-secrets')).stdout).toContain(`password="$GJP_SECRET_1" >f && ${QUICK_BUILD}`);
  await record('--keep-examples');
  await space.gjp('dry-run', '--replay');
  await space.gjp('generate-package-script');
  expect(space.read('src/quick/build.sh')).toContain(`echo db.password=changeme >f && ${QUICK_BUILD}`);
});

test('generating fails until build.sh has a command that builds', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  await space.gjp('dry-run');
  await space.sh(QUICK_BUILD, { cwd: 'src/quick' });
  await space.gjp('finish');
  for (const command of ['generate-all', 'generate-package-script'])
    expectRefusal(await space.tryGjp(command), /build.sh has no command that builds anything/);
  expect(space.exists('output/quick/quick.spec')).toBe(false);
  space.write({ 'src/quick/build.sh': `${space.read('src/quick/build.sh')}cd src/quick; ${QUICK_BUILD}\n` });
  await space.gjp('generate-all');
  expect(space.read('output/quick/build.sh')).toContain(QUICK_BUILD);
});
