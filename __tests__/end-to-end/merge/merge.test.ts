import { readFileSync } from 'node:fs';
import { generatedProject, recordedProject } from '../../helpers/projects';
import { expectRefusal } from '../../helpers/workspace';

const SPEC = 'src/quick/quick.spec';
const OUTPUT = 'output/quick/quick.spec';

test('edits to both copies survive, and so do the line ends, mark and last line of the tracked one', async () => {
  const space = await generatedProject();
  space.write({
    [SPEC]: `\ufeff${space.read(SPEC).replace('%build\n', '%build\n# béside\n').trimEnd().replaceAll('\n', '\r\n')}`,
  });
  space.edit(OUTPUT, '%install\n', '%install\n# in output\n');
  await space.gjp('generate-all', '--set', 'summary=New');
  expect(space.read(SPEC)).toMatch(
    /^\ufeff[^]*Summary: +New\r\n[^]*# béside\r\n[^]*# in output\r\n[^]*%changelog$/,
  );
  expect(space.read(OUTPUT)).toBe(`${space.read(SPEC).slice(1).replaceAll('\r\n', '\n')}\n`);
  const settled = readFileSync(space.path(SPEC));
  await space.gjp('generate-all');
  expect(readFileSync(space.path(SPEC))).toEqual(settled);
});

test('a spec that the packager wrote first is kept', async () => {
  const space = await recordedProject();
  space.write({ [SPEC]: Buffer.from('Name: quick\n# caf\xe9\n', 'latin1') });
  expect((await space.gjp('generate-all')).stdout).toContain('kept your own output/quick/quick.spec');
  expect(readFileSync(space.path(SPEC), 'latin1')).toBe('Name: quick\n# caf\xe9\n');
  expect(space.read(OUTPUT)).toBe('Name: quick\n# café\n');
});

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
  await space.gjp('resolve', '--take', 'mine');
  await space.gjp('generate-all');
  expect(space.read(OUTPUT)).toContain('Summary: Beside');
});

test.each([
  [
    'a stray byte among UTF-8',
    Buffer.concat([Buffer.from('# Grüße, é '), Buffer.of(0xe9, 0x0a)]),
    Buffer.from('# Grüße, é é\n'),
  ],
  ['another code page', Buffer.of(0x23, 0xc4, 0xe8, 0x81, 0x0a), Buffer.of(0x23, 0xc4, 0xe8, 0x81, 0x0a)],
  ['mixed line ends', Buffer.from('# a\r\n# b\n'), Buffer.from('# a\n# b\n')],
])('an edit to build.sh with %s reaches output/ as it was meant', async (_what, added, published) => {
  const space = await generatedProject();
  const script = readFileSync(space.path('src/quick/build.sh'));
  space.write({ 'src/quick/build.sh': Buffer.concat([script, added]) });
  await space.gjp('generate-all');
  expect(readFileSync(space.path('output/quick/build.sh'))).toEqual(Buffer.concat([script, published]));
});
