import { expectToBuild } from '../../helpers/farm';
import { QUICK, QUICK_BUILD } from '../../helpers/projects';
import { expectRefusal, Workspace } from '../../helpers/workspace';

const OLD_SPEC =
  'Name:           quick\nVersion:        1.0\nRelease:        1\n\n%build\nold way\n\n%changelog\n';
const OLD_SCRIPT = `#!/bin/bash\nPROJECT_PREFIX=\`readlink -e .\`\ncd src/quick\n${QUICK_BUILD}\n`;

/** Plain git commands, as the Ruby tools run them. */
async function oldProject(files, script: string) {
  const space = new Workspace();
  space.write({ 'kit/m2/settings.xml': '<settings/>', ...files }, 'galaxy');
  space.cwd = space.path('galaxy');
  space.write({ '.gitconfig': '[user]\nname = Old\nemail = old@example.org\n' }, space.home);
  space.env = { ...space.env, OLD_SPEC, OLD_SCRIPT };
  await space.sh(`find . -exec touch -d '1 hour ago' {} +; git init -q -b master
    snap() { git add -A . && git commit -q --allow-empty -m "$1" && { [ -z "\${2-}" ] || git tag "gjp_$2" \${3:+-m "$3"}; }; }
    ${script}`);
  return space;
}

const inSources = (folder: string, files) =>
  Object.fromEntries(Object.entries(files).map(([path, content]) => [`${folder}/${path}`, content]));
const GJP_30 = {
  '.gitignore': 'output/\n',
  'output/CONTENTS': 'gjp will save its files here',
  ...inSources('src/quick', QUICK),
};
const STARTED = `snap Template init_1; snap Started dry_run_started_1 src/quick; (cd src/quick; ${QUICK_BUILD})`;

test('a gjp 0.30 project carries on, with its edited spec and build.sh', async () => {
  const space = await oldProject(
    GJP_30,
    `${STARTED}; snap Changes dry_run_changed_1; rm -r src/quick/target; snap Finished dry_run_finished_1
    printf %s "$OLD_SCRIPT" >src/quick/build.sh; snap Script generate_quick_build_script_1
    printf %s "$OLD_SPEC" >src/quick/quick.spec; snap Spec generate_quick_spec_1
    echo 'Name: galaxy-kit' >kit/galaxy-kit.spec; snap Spec generate_kit_spec_1
    mkdir output/quick; ln -s "$PWD"/src/quick/{build.sh,quick.spec} output/quick
    echo '# my script' >>src/quick/build.sh; sed -i -e '1i # my spec' -e 's/old way/my way/' src/quick/quick.spec`,
  );
  expect(await space.json('status')).toMatchObject({ phase: 'finished', packages: [{ name: 'quick' }] });
  expect((await space.tryGjp('generate-all')).status).toBe(3);
  expect(space.read('src/quick/quick.spec')).toContain('# my spec');
  expect(await space.sh('find output -type l; grep -rl "^<<<<<<<" output/ || [ $? = 1 ]')).toBe('');
  await space.gjp('resolve', '--take', 'generated');
  expect(space.read('output/quick/build.sh')).toBe(`${OLD_SCRIPT}# my script\n`);
  expect(space.read('output/galaxy-kit/galaxy-kit.spec')).toMatch(/Version: +2\n/);
  expect(space.list('output')).toEqual(['galaxy-kit', 'quick']);
  expect(await (await expectToBuild(space)).query('quick', '-l')).toContain('/usr/share/java/quick.jar');
});

test("in the middle of gjp's dry run, finish takes its commands from the history and spares what gjp never tracked", async () => {
  const space = await oldProject(
    { ...GJP_30, 'src/quick/.gitignore': '*.cfg\n', 'src/quick/local.cfg': 'mine' },
    STARTED,
  );
  space.write({ '.bash_history': `ls\ngjp dry-run\n${QUICK_BUILD}\n` }, space.home);
  expect((await space.json('status')).phase).toBe('dry-running');
  await space.gjp('finish');
  expect(space.list('src/quick')).toEqual(['.gitignore', 'data.txt', 'local.cfg', 'pom.xml']);
  await space.gjp('generate-all');
  await expectToBuild(space);
  await space.expectSoundRepository();
});

async function expectImport(space: Workspace, tool: RegExp) {
  const refs = 'git for-each-ref refs/heads/master; git log --format=%H master';
  const before = await space.sh(refs);
  const refused = await space.tryGjp('status');
  expectRefusal(refused, tool, 2);
  expect(refused.stderr).toContain('--yes');
  expect(space.exists('gjp.json')).toBe(false);
  await space.gjp('status', '--yes');
  expect(await space.sh(refs)).toBe(before);
  expect(await space.sh('git branch --show-current')).toBe('gjp-wizard');
  await space.expectSoundRepository();
}

test('a gjp 0.16 project is imported on confirmation', async () => {
  const space = await oldProject(
    {
      ...inSources('src/quick', QUICK),
      'src/quick/build.sh': OLD_SCRIPT,
      'file_lists/quick_output': 'target/quick-1.0.jar\n',
      'specs/quick.spec': OLD_SPEC,
    },
    "snap Finished gathering_finished_1; snap Spec generate_quick_spec_1; sed -i 's/old way/my way/' specs/quick.spec",
  );
  await expectImport(space, /This is a gjp 0.16 project/);
  expect((await space.tryGjp('generate-all')).status).toBe(3);
  expect(space.read('src/quick/quick.spec')).toMatch(/<<<<<<< your edit[^]*my way/);
  await space.gjp('resolve', '--take', 'generated');
  expect(await (await expectToBuild(space)).query('quick', '-l')).toContain('/usr/share/java/quick.jar');
});

test('a tetra project is imported on confirmation, with its commands and its links to the kit', async () => {
  const space = await oldProject(
    { ...inSources('src/quick-1.0', QUICK), 'kit/jars/lib.jar': 'jar', 'packages/.keep': '' },
    `ln -s ../../kit/jars/lib.jar src/quick-1.0/lib.jar; snap $'Started\\n\\ntetra: dry-run-started: src'
    snap $'Finished\\n\\ntetra: dry-run-finished\\ntetra: file-changed: src/quick-1.0/target/quick-1.0.jar\\ntetra: build-script-line: cd quick-1.0\\ntetra: build-script-line: cat lib.jar >copy\\ntetra: build-script-line: ${QUICK_BUILD}'
    mkdir packages/quick; printf %s "$OLD_SPEC" >packages/quick/quick.spec; snap $'Spec\\n\\ntetra: generated-quick-spec'`,
  );
  await expectImport(space, /This is a tetra project/);
  await space.gjp('generate-all');
  expect(space.read('output/quick/build.sh')).toContain('cd src/quick/quick-1.0\ncat lib.jar');
  expect(await (await expectToBuild(space)).query('quick', '-l')).toContain('/usr/share/java/quick.jar');
});
