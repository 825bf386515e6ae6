// A project as each released format wrote it, kept by `git fast-export --all`. These files are never made anew.
import { FORMAT_VERSION } from '../../../src/project/settings';
import { expectToBuild } from '../../helpers/farm';
import { REPO, Workspace } from '../../helpers/workspace';

const VERSIONS = Array.from({ length: FORMAT_VERSION }, (_, index) => index + 1);

test.each(VERSIONS)('a project of format %i opens whole', async (version) => {
  const space = new Workspace();
  await space.sh(`git init -qb main galaxy; cd galaxy
    git fast-import --quiet <'${REPO}/__tests__/fixtures/format-${version}.git-export'; git reset -q --hard`);
  space.cwd = space.path('galaxy');

  expect(await space.json('status')).toMatchObject({
    distribution: 'fedora',
    phase: 'generated',
    next: 'gjp generate-all',
  });
  expect(space.list('src/quick/empty')).toEqual([]);
  expect((await space.gjp('history')).stdout).toMatch(/Patch quick: Count on[^]*Finish dry run 1/);
  expect((await space.json('generate-all', '--set', 'version=2')).conflicts).toEqual([]);
  expect(space.read('output/quick/quick.spec')).toMatch(
    /Summary: +Counts quickly[^]*Patch1:[^]*# my edit[^]*- 1\.0-1/,
  );
  const { root, query } = await expectToBuild(space);
  expect(await query('quick', '--provides')).toContain('mvn(old:quick) = 1.0');
  expect(await space.sh(`unzip -p ${root}/usr/share/java/quick.jar data.txt`)).toBe('two');
  await space.expectSoundRepository();
});
