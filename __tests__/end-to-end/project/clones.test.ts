import { readFileSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { Repository } from '../../../src/git/repository';
import { reportKit } from '../../../src/kit/report';
import { readHistory } from '../../../src/project/history';
import { Project } from '../../../src/project/layout';
import { findTag, listTags } from '../../../src/project/tags';
import { generatedPackager, Packager, SPEC } from '../../helpers/packager';
import { scratchFolder } from '../../helpers/scratch';

let generated: Packager;
let origin: Packager;
beforeAll(async () => {
  generated = await generatedPackager();
  generated.edit(SPEC, '%build\n', '%build\n# mine\n');
  generated.git('commit', '-qam', 'My edit');
});
beforeEach(() => void (origin = generated.copy()));

const UNSHALLOW = { nextSteps: [expect.stringContaining('git fetch --unshallow')] };

function knownTags({ root }: Packager) {
  const repository = new Repository(new Project(root));
  return listTags(repository)
    .sort()
    .map((name) => `${name} ${findTag(repository, name)?.commit}`);
}

const gitsTags = (packager: Packager) =>
  packager
    .git('tag')
    .split('\n')
    .map((name) => `${name} ${packager.git('rev-parse', `${name}^{commit}`)}`);

async function expectToMerge(clone: Packager) {
  expect((await clone.generate({ version: '1.1' })).conflicts).toEqual([]);
  expect(clone.read(SPEC)).toMatch(/Version: +1\.1\n[^]*# mine/);
}

function commitNotes(packager: Packager, file = 'notes.txt') {
  packager.write(file, 'mine');
  packager.git('add', file);
  packager.git('commit', '-qm', 'My notes');
}

test('a clone without tags knows every tag, after aborts and undos too', async () => {
  await origin.startDryRun();
  await origin.abort();
  await origin.undo();
  await origin.finish();
  await origin.generate({ summary: 'Second' });
  await origin.undo();
  expect(knownTags(origin.clone())).toEqual(gitsTags(origin));
});

test('it merges, numbers its dry runs, lists the kit and undoes', async () => {
  const clone = origin.clone();
  await expectToMerge(clone);
  expect((await clone.run(reportKit)).artifacts).toMatchObject([{ path: 'kit/jars/first.jar', dryRun: 1 }]);
  await clone.undo();
  expect(clone.read(SPEC)).toBe(origin.read(SPEC));
  expect((await clone.startDryRun()).dryRun.number).toBe(2);
  expect(clone.git('tag')).toBe('gjp_dry_run_started_2');
});

test('it knows that a dry run is open, and where it was started', async () => {
  await origin.startDryRun();
  expect(await origin.clone().startDryRun()).toMatchObject({
    isNew: false,
    dryRun: { number: 2, folder: 'src/quick' },
  });
});

test.each(['--no-rebase', '--rebase'])(
  '`git pull %s` without tags brings the steps of others',
  async (how) => {
    await origin.startDryRun();
    const clone = origin.clone();
    clone.git('fetch', '-q', '--tags');
    commitNotes(clone);
    await origin.abort();
    await origin.generate({ version: '1.0.5' });
    clone.git('pull', '-q', '--no-tags', how);
    expect((await clone.status()).phase).toBe('generated');
    await expectToMerge(clone);
  },
);

test('after a pull, output/ is stale even where the new files have the sizes of the old', async () => {
  const clone = origin.clone();
  await origin.generate();
  clone.write('kit/jars/first.jar', 'JAR\n');
  await clone.generate({ summary: 'Other' });
  origin.git('reset', '-q', '--hard', 'main@{1}');
  origin.git('pull', '-q', '--ff-only', clone.root, 'main');
  const { kit, packages } = await origin.status();
  for (const { stale } of [kit, packages[0]])
    expect(stale).toContainEqual({ step: 'generate', reason: 'output/ was generated from another commit' });
  await origin.generate();
  for (const path of ['output/quick/quick.spec', 'output/galaxy-kit/galaxy-kit.tar.xz'])
    expect(origin.read(path)).toBe(clone.read(path));
});

test('steps that were rebased before they were pushed are found, and undone once', async () => {
  const rebased = origin.clone();
  await rebased.generate({ version: '1.0.5' });
  await rebased.generate({ summary: 'Second' });
  await rebased.undo();
  commitNotes(origin);
  rebased.git('pull', '-q', '--rebase');
  const clone = rebased.clone();
  await expectToMerge(clone.copy());
  await clone.undo();
  expect([clone.read(SPEC), clone.read('notes.txt')]).toEqual([origin.read(SPEC), 'mine']);
  expect((await readHistory(new Project(clone.root))).filter(({ isUndone }) => isUndone)).toHaveLength(2);
});

test('tags of commits that were reset away do not count', async () => {
  const before = origin.git('rev-parse', 'HEAD');
  await origin.generate({ version: '1.1' });
  await origin.startDryRun();
  origin.git('reset', '-q', '--hard', before);
  expect((await origin.status()).phase).toBe('generated');
  await expectToMerge(origin);
});

test('where the history was squashed, the tags still give the base, and without them all is a conflict', async () => {
  origin.git('reset', '-q', origin.git('commit-tree', '-m', 'All in one', 'HEAD^{tree}'));
  const clone = origin.clone();
  await clone.build();
  expect((await clone.generate({ version: '1.1' })).conflicts).toEqual([SPEC]);
  await expectToMerge(origin);
});

describe('a shallow clone', () => {
  test('names the command that fetches a base that it lacks, and changes nothing', async () => {
    const clone = origin.clone('--depth=1');
    await expect(clone.generate({ version: '1.1' })).rejects.toMatchObject(UNSHALLOW);
    await expect(clone.undo()).rejects.toMatchObject(UNSHALLOW);
    await clone.build();
    await expect(clone.generate({ version: '1.1' })).rejects.toThrow(
      /lacks the last generated src\/quick\/quick.spec/,
    );
    expect(clone.git('status', '--porcelain')).toBe('');
    await clone.run(reportKit);
    expect(clone.notes.join()).toContain('git fetch --unshallow');
    clone.git('fetch', '-q', '--unshallow');
    await expectToMerge(clone);
  });

  test('goes on where no merge is needed, with the right dry run number', async () => {
    origin.git('reset', '-q', '--hard', 'HEAD~');
    const clone = origin.clone('--depth=1');
    expect((await clone.build()).number).toBe(2);
    await clone.generate();
    clone.edit(SPEC, '%build\n', '%build\n# mine\n');
    await expectToMerge(clone);
  });
});

test('the tags of a format 1 project are recovered from its history', async () => {
  const old = new Packager(scratchFolder());
  old.git('init', '-qb', 'main');
  const input = readFileSync(new URL('../../fixtures/format-1.git-export', import.meta.url));
  execFileSync('git', ['fast-import', '--quiet'], { cwd: old.root, input });
  const clone = old.clone();
  expect(clone.git('tag')).toBe('');
  expect(knownTags(clone)).toEqual(gitsTags(old));
  await clone.generate({ version: '2' });
  expect(clone.read(SPEC)).toMatch(/Version: +2\n[^]*# my edit/);
});
