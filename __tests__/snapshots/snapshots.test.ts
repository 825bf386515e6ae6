import fc from 'fast-check';
import { Project } from '../../src/project/layout';
import { abortDryRun } from '../../src/recorder/finish';
import { startDryRun } from '../../src/recorder/start';
import { unwatched } from '../../src/work';
import { QUICK } from '../helpers/projects';
import { plant, randomTree } from '../helpers/trees';
import { Workspace } from '../helpers/workspace';

test('any tree comes back exactly after any changes, and git agrees with the snapshot', async () => {
  const space = await new Workspace().project();
  const project = new Project(space.cwd);
  const tree = randomTree([0o644, 0o755, 0o600, 0o444, 0o750]);
  await fc.assert(
    fc.asyncProperty(tree, tree, async (sources, changes) => {
      await space.sh('rm -rf src/p');
      plant(space.path('src/p'), sources);
      const before = await space.fingerprint('src');
      await startDryRun(project, { from: space.cwd, driver: 'script' }, unwatched);
      expect(await space.sh('git status --porcelain')).toBe('');
      plant(space.path('src/p'), changes);
      await abortDryRun(project, unwatched);
      expect(await space.fingerprint('src')).toBe(before);
    }),
    { seed: 3, numRuns: 25 },
  );
  expect((await space.run(['git', 'fsck', '--strict'])).status).toBe(0);
});

test('a file too large for memory is streamed to git and back', async () => {
  const space = await new Workspace().project({ quick: QUICK });
  await space.sh('head -c 20000000 /dev/urandom >src/quick/large');
  const before = await space.fingerprint('src');
  await space.record('quick', 'echo small >large');
  expect(await space.fingerprint('src')).toBe(before);
  await space.expectSoundRepository();
});

test("the packager's own .gitignore is obeyed outside src/ and kit/", async () => {
  const space = await new Workspace().project({ quick: QUICK });
  space.write({
    '.gitignore': '/output\n*.env\n',
    'private.env': 'x',
    'notes.txt': 'x',
    'src/quick/upstream.env': 'x',
  });
  await space.gjp('gather');
  expect((await space.sh('git ls-files "*.env" notes.txt')).split('\n')).toEqual([
    'notes.txt',
    'src/quick/upstream.env',
  ]);
});
