// A power cut leaves a file that was not flushed empty, or cut short.
import * as fs from 'node:fs';
import * as os from 'node:os';
import { looksDamaged } from '../../../src/project/recover';
import { Project } from '../../../src/project/layout';
import { generatedPackager, Killed, type Packager, SPEC } from '../../helpers/packager';

let generated: Packager;
let me: Packager;
beforeAll(async () => {
  generated = await generatedPackager();
  generated.edit(SPEC, '%build\n', '%build\n# mine\n');
  await generated.generate({ summary: 'Second' });
});
beforeEach(() => void (me = generated.copy()));

const objectPath = (oid: string) => `.git/objects/${oid.slice(0, 2)}/${oid.slice(2)}`;
const objectOf = (name: string) => objectPath(me.git('rev-parse', name));

function leaveDeadLock() {
  fs.symlinkSync(JSON.stringify({ pid: 0, host: os.hostname(), purpose: 'dead' }), me.path('.git/gjp/lock'));
}

async function expectToCarryOn() {
  await me.generate({ summary: 'Last' });
  expect(me.read(SPEC)).toMatch(/Summary: +Last\n[^]*# mine/);
  expect(me.git('fsck', '--strict', '--no-dangling') + me.git('status', '--porcelain')).toBe('');
  expect(looksDamaged(new Project(me.root))).toBe(false);
}

describe.each([
  ['empty', 0],
  ['cut short', 0.5],
])('when it is %s', (_how, share) => {
  const damage = (path: string) => {
    fs.chmodSync(me.path(path), 0o644);
    fs.truncateSync(me.path(path), Math.floor(fs.statSync(me.path(path)).size * share));
  };

  test.each(['.git/refs/heads/main', '.git/HEAD', '.git/refs/tags/gjp_generate_quick_spec_2'])(
    '%s costs no step',
    async (path) => {
      const head = me.git('rev-parse', 'HEAD');
      damage(path);
      expect(looksDamaged(new Project(me.root))).toBe(true);
      await me.open();
      expect(me.git('rev-parse', 'HEAD')).toBe(head);
      await expectToCarryOn();
    },
  );

  test.each(['HEAD', 'HEAD~', 'HEAD^{tree}', `HEAD:${SPEC}`])(
    'the object %s costs the last step, and no file',
    async (name) => {
      const [before, spec] = [me.git('rev-parse', 'main@{1}'), me.read(SPEC)];
      leaveDeadLock();
      damage(objectOf(name));
      await me.open();
      expect(me.notes.join()).toContain('The last step was damaged');
      expect([me.git('rev-parse', 'HEAD'), me.read(SPEC)]).toEqual([before, spec]);
      await me.generate();
      await expectToCarryOn();
    },
  );

  test('an object that no commit has yet is written again', async () => {
    me.write('kit/jars/new.jar', 'new content');
    damage(objectPath(me.git('hash-object', '-w', 'kit/jars/new.jar')));
    await expectToCarryOn();
    expect(me.git('show', 'HEAD:kit/jars/new.jar')).toBe('new content');
  });

  test.each([
    ['the pending record', () => '.git/gjp/pending.json'],
    ['the commit that it names', () => objectPath(JSON.parse(me.read('.git/gjp/pending.json')).commit)],
  ])('%s costs the interrupted step', async (_what, pathOf) => {
    me.killWhen(me.isPastCommitPoint);
    await expect(me.generate({ summary: 'Third' })).rejects.toThrow(Killed);
    damage(pathOf());
    expect((await me.status()).phase).toBe('generated');
    await me.open();
    expect(me.notes.join()).toContain('cannot be completed');
    expect(me.read(SPEC)).toMatch(/Summary: +Second/);
    await expectToCarryOn();
  });

  test('a merge base is never taken for absent: the error asks for the repair that the next command makes', async () => {
    damage(objectOf(`gjp_generate_quick_spec_2:${SPEC}`));
    await expect(me.generate({ summary: 'Third' })).rejects.toThrow(/repository is damaged/);
    await me.generate();
    await expectToCarryOn();
  });

  test('a branch without a reflog gets an error that says how to restore it', async () => {
    fs.rmSync(me.path('.git/logs'), { recursive: true });
    damage('.git/refs/heads/main');
    await expect(me.open()).rejects.toMatchObject({
      nextSteps: [expect.stringContaining('git update-ref refs/heads/main')],
    });
  });
});
