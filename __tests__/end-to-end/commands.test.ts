import { expectToBuild } from '../helpers/farm';
import { ANT_APP, QUICK, QUICK_BUILD, recordedProject } from '../helpers/projects';
import { expectRefusal, Workspace } from '../helpers/workspace';

test('an Ant project goes through by commands alone, builds offline, and its jar runs', async () => {
  const space = await new Workspace().project();
  await space.gjp('add', await space.release('tool-2.1', ANT_APP));
  expect(await space.json('status')).toMatchObject({
    project: 'galaxy',
    phase: 'gathering',
    packages: [{ name: 'tool' }],
    next: 'gjp kit add --system ant',
  });
  await space.gjp('kit', 'add', '--system', 'ant');
  expect(await space.sh('find kit -type l')).toBe('');
  await space.gjp('dry-run');
  await space.gjp('-C', 'src/tool/tool-2.1', 'ant', 'jar');
  expect((await space.json('status')).phase).toBe('dry-running');
  await space.gjp('finish');
  expect((await space.json('status')).phase).toBe('finished');
  await space.gjp('generate-all', '--set', 'summary=A tool built with Ant.');
  expect(await space.json('-C', 'kit/m2', 'status')).toMatchObject({ phase: 'generated', conflicts: [] });

  expect(await space.sh('shellcheck output/tool/build.sh')).toBe('');
  expect(await space.sh(`grep -rlF '${space.root}' output .gjp gjp.json || [ $? = 1 ]`)).toBe('');
  const { root, query } = await expectToBuild(space);
  expect(await space.sh(`java -jar ${root}/usr/share/java/tool.jar`)).toBe('built by Ant');
  expect(await query('tool', "--qf '%{VERSION}|%{LICENSE}|%{SUMMARY}'")).toEqual([
    '2.1|MIT|A tool built with Ant',
  ]);
  expect((await space.sh('git tag')).split('\n')).toEqual([
    'gjp_archive_kit_1',
    'gjp_dry_run_changed_1',
    'gjp_dry_run_finished_1',
    'gjp_dry_run_started_1',
    'gjp_generate_kit_spec_1',
    'gjp_generate_tool_build_script_1',
    'gjp_generate_tool_spec_1',
    'gjp_init_1',
  ]);
  await space.expectSoundRepository();
});

test('packages share one kit, each with its own recording', async () => {
  const space = await new Workspace().project({ one: QUICK, two: QUICK, later: QUICK });
  await space.gjp(
    'dry-run',
    '--script',
    `export A=1; cd src/one; ${QUICK_BUILD}; cd ../two; touch mine; ${QUICK_BUILD}`,
  );
  expect((await space.gjp('generate-all')).stderr).toMatch(/skipped later/);
  expect(space.read('output/one/build.sh')).toMatch(/export A=1\ncd src\/one\nmkdir[^\n]*\n$/);
  expect(space.read('output/two/build.sh')).toMatch(/export A=1\ncd src\/two\ntouch mine\nmkdir/);
  expect(space.list('output')).toEqual(['galaxy-kit', 'one', 'two']);
  expect((await expectToBuild(space)).stdout).toMatch(/Wrote: .*one-1\.0[^]*Wrote: .*two-1\.0/);
});

test('each generate command writes its own files, from inside a package too', async () => {
  const space = await recordedProject();
  const written = async (command: string) =>
    (await space.json('-C', 'src/quick', command)).files.map(({ path }) => path.split('/').at(-1));
  expect(await written('generate-package-script')).toEqual(['build.sh']);
  expect(await written('generate-package-archive')).toEqual(['quick.tar.xz']);
  expect(await written('generate-package-spec')).toContain('quick.spec');
  expect(await written('generate-kit-archive')).toEqual(['galaxy-kit.tar.xz']);
  expect(await written('generate-kit-spec')).toContain('galaxy-kit.spec');
  expect((await space.json('status')).phase).toBe('generated');
  await space.gjp('gather');
  expect((await space.json('status')).phase).toBe('gathering');
});

test("-f keeps gjp's meanings", async () => {
  const space = await recordedProject();
  await space.gjp('generate-package-spec', '-f', 'q*.jar');
  expect(JSON.parse(space.read('gjp.json')).packages.quick.filter).toEqual(['q*.jar']);
  await space.gjp('generate-all', '-f', '*.jar');
  expect(JSON.parse(space.read('gjp.json')).packages.quick.filter).toEqual(['*.jar']);
  for (const command of ['generate-all', 'generate-kit-archive']) {
    space.write({ [`kit/${command}`]: 'new' });
    await space.gjp(command, '-f');
    expect(space.list('output/galaxy-kit').filter((file) => file.endsWith('.xz'))).toEqual([
      'galaxy-kit.tar.xz',
    ]);
  }
  await space.gjp('dry-run');
  expect((await space.gjp('finish', '-f')).stdout).toContain('Aborted');
});

test('a step out of order is refused with the command that comes first', async () => {
  const space = new Workspace();
  expectRefusal(await space.tryGjp('status'), /not inside a gjp project[^]*gjp init/);
  expectRefusal(await space.tryGjp('init'), /already contains other files/);
  expect(space.exists('.git')).toBe(false);
  await space.project({ bare: { 'data.txt': '' } });
  expectRefusal(await space.tryGjp('finish'), /No dry run is open/);
  expectRefusal(await space.tryGjp('mvn', 'package'), /No dry run is open/);
  expectRefusal(await space.tryGjp('generate-all'), /has not been built/);
  await space.gjp('dry-run');
  expectRefusal(await space.tryGjp('mvn', 'package'), /gjp kit add --system maven/);
  expectRefusal(await space.tryGjp('generate-all'), /A dry run is open/);
  await space.gjp('finish', '--abort');
  await space.record('bare', 'zip -q bare.jar data.txt');
  expectRefusal(await space.tryGjp('generate-all'), /--set version=/, 2);
  expect(space.exists('output')).toBe(false);
});

test.each([[['frobnicate']], [['kit', 'add']], [['-C', 'nowhere', 'status']]])(
  'wrong usage exits 2: %j',
  async (args) => expectRefusal(await new Workspace().tryGjp(...args), /^gjp: /, 2),
);

test('doctor names what is missing, and how to get it', async () => {
  const space = new Workspace();
  expect((await space.json('doctor')).ok).toBe(true);
  space.env = { ...space.env, PATH: space.home, JAVA_HOME: undefined };
  const { status, stdout } = await space.tryGjp('doctor');
  expect(stdout).toMatch(/MISSING +JDK.*\n +Install it with: sudo (apt|dnf|zypper) install /);
  expect(status).toBe(1);
});
