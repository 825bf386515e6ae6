import { generatedProject } from '../../helpers/projects';
import { expectRefusal } from '../../helpers/workspace';

const SPEC = 'src/quick/quick.spec';
const OUTPUT = 'output/quick/quick.spec';

test('a conflict stays out of output/, never nests, and once resolved by hand does not come back', async () => {
  const space = await generatedProject();
  space.edit(SPEC, /Summary:.*/, 'Summary: Mine');
  const clean = space.read(OUTPUT);
  for (const summary of ['First', 'Second'])
    expectRefusal(await space.tryGjp('generate-all', '--set', `summary=${summary}`), /conflicts remain/, 3);
  expectRefusal(await space.tryGjp('resolve'), /--take/, 3);
  expect(space.read(SPEC).match(/^<<<<<<< /gm)).toHaveLength(1);
  expect(space.read(OUTPUT)).toBe(clean);
  expect(await space.sh('tar -tf output/quick/quick.tar.xz')).toBe('data.txt\npom.xml');
  expect(await space.json('status')).toMatchObject({ conflicts: [SPEC], next: 'gjp resolve' });
  await space.expectSoundRepository();

  space.edit(SPEC, /<<<<<<<[^]*>>>>>>>.*/, 'Summary: By hand');
  expect((await space.json('status')).conflicts).toEqual([]);
  await space.gjp('generate-all', '--set', 'summary=First');
  await space.gjp('generate-all', '--set', 'version=2');
  expect(space.read(OUTPUT)).toMatch(/Version: +2\n[^]*Summary: By hand/);
});

test('edits to the two copies that clash are a conflict, with both kept', async () => {
  const space = await generatedProject();
  space.edit(SPEC, /Summary:.*/, 'Summary: Beside');
  space.edit(OUTPUT, /Summary:.*/, 'Summary: In output');
  expect((await space.tryGjp('generate-all')).status).toBe(3);
  expect(space.read(SPEC)).toMatch(/Summary: Beside[^]*Summary: In output\n>>>>>>> your edit in output/);

  // A result that does not parse is accepted only by force.
  space.edit(SPEC, '%build\n', '%build\n%if 1\n');
  expectRefusal(await space.tryGjp('resolve', '--take', 'mine'), /%if has no %endif[^]*--force/, 3);
  expect(space.read(SPEC)).toContain('<<<<<<<');
  await space.gjp('resolve', '--take', 'mine', '--force');
  await space.gjp('generate-all');
  expect(space.read(OUTPUT)).toContain('Summary: Beside');
});
