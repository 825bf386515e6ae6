import { SOURCES, surviveFaults } from '../../helpers/crashes';
import { QUICK_BUILD } from '../../helpers/projects';
import { furtherVariants } from '../../helpers/variants';
import { expectRefusal, GJP, REPO, Workspace } from '../../helpers/workspace';

async function midDryRun() {
  const space = await new Workspace().project({ quick: SOURCES });
  await space.run(['gjp', '-C', 'src/quick', 'shell'], {
    input: `${QUICK_BUILD}\necho more >>data.txt; rm -r notes; touch ../../kit/jars/new\n`,
  });
  return space;
}

const COMMANDS: Record<string, () => Promise<[Workspace, string[]]>> = {
  init: async () => [new Workspace(), ['init', 'galaxy']],
  async add() {
    const space = await new Workspace().project();
    return [space, ['-C', 'galaxy', 'add', await space.release('quick-1.0', SOURCES)]];
  },
  async 'dry-run'() {
    const space = await new Workspace().project({ quick: SOURCES });
    space.write({ 'src/quick/edited.txt': 'not committed yet' });
    return [space, ['-C', 'galaxy', 'dry-run']];
  },
  finish: async () => [await midDryRun(), ['-C', 'galaxy', 'finish']],
  abort: async () => [await midDryRun(), ['-C', 'galaxy', 'finish', '--abort']],
};

describe.each(Object.entries(COMMANDS))('%s', (name, prepare) => {
  // Every command meets a full disk in the same code, and these two write the most.
  const full = ['add', 'finish'].includes(name) ? (['full'] as const) : furtherVariants('full');
  test.each(['kill', ...full] as const)('survives a %s midway', async (fault) => {
    const [space, args] = await prepare();
    await surviveFaults(space, fault, args);
  });
});

test('on a disk that is really full, add says so and leaves nothing, and works once there is room', async () => {
  const space = new Workspace();
  await space.sh('mkdir disk upstream; head -c 3000000 /dev/urandom >upstream/large');
  const script = `mount -t tmpfs -o size=5m small disk; gjp init disk/galaxy; cd disk/galaxy; gjp add ../../upstream 2>../../error || echo "status $?"
    ls src; git fsck --no-dangling; mount -o remount,size=20m ..; gjp add ../../upstream; cmp src/upstream/large ../../upstream/large`;
  const { stdout, status } = await space.run(['unshare', '-rm', 'bash', '-ec', script]);
  expect(stdout).toMatch(/status 1\nAdded 1 file/);
  expectRefusal({ status: 1, stderr: space.read('error') }, /The disk is full/);
  expect(status).toBe(0);
});

test('a script that is killed is rolled back when it is run again', async () => {
  const space = await new Workspace().project({ quick: SOURCES });
  const script = `touch half; [ -f ../../../second ] || { kill -9 $PPID; exit; }; ${QUICK_BUILD}`;
  expect((await space.tryGjp('-C', 'src/quick', 'dry-run', '--script', script)).status).toBe(137);
  space.write({ '../second': '' });
  await space.record('quick', script);
  expect(space.list('src/quick')).toEqual(['data.txt', 'notes', 'pom.xml']);
  expect((await space.json('status')).phase).toBe('finished');
});

test('what the packager edits and commits between a crash and the next command stays', async () => {
  const space = await midDryRun();
  await space.sh('cp -a . ../rehearsal');
  const injected = (cwd: string, env) =>
    space.run(
      [process.execPath, '--require', `${REPO}/__tests__/helpers/fault-injector.cjs`, GJP, 'finish'],
      { cwd, env },
    );
  await injected('../rehearsal', { FAULT_LOG: space.path('../writes') });
  const pointOfNoReturn =
    space
      .read('../writes')
      .split('\n')
      .findIndex((write) => /^renameSync .*pending/.test(write)) + 1;
  await injected('.', { FAULT: 'kill', FAULT_AT: `${pointOfNoReturn + 1}` });
  expect((await space.json('status')).interrupted).toBe('Finish dry run 1');
  await space.sh(
    'echo later >src/quick/data.txt; git -c user.name=t -c user.email=t@example.org commit -qm mine src/quick/data.txt',
  );
  await space.gjp('finish');
  expect(space.read('src/quick/data.txt')).toBe('later\n');
  expect(await space.sh('git log --no-walk=unsorted --format=%s HEAD^1 HEAD^2')).toBe(
    'mine\nFinish dry run 1',
  );
  await space.expectSoundRepository();
});
