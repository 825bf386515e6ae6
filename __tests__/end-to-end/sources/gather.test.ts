import { readFileSync } from 'node:fs';
import { QUICK, QUICK_BUILD } from '../../helpers/projects';
import { serve } from '../../helpers/server';
import { expectRefusal, Workspace } from '../../helpers/workspace';

test('every format is told by its content, and keeps modes and links', async () => {
  const space = await new Workspace().project();
  space.write({ 'run.sh': '#!/bin/sh\n', 'private.txt': 'x' }, '../up/top-1.0');
  await space.sh('cd ../up/top-1.0; chmod 600 private.txt; mkdir empty; ln -s run.sh link');
  const packers = { plain: 'tar -cf', gz: 'tar -czf', xz: 'tar -cJf', bz2: 'tar -cjf', zip: 'zip -qry' };
  for (const [name, pack] of Object.entries(packers)) {
    await space.sh(`cd ../up; ${pack} ../${name}.bin top-1.0`);
    await space.gjp('add', `../${name}.bin`, '--name', name);
    expect(await space.fingerprint(`src/${name}/top-1.0`)).toBe(await space.fingerprint('../up/top-1.0'));
  }
  await space.gjp('add', '../up/top-1.0');
  expect(await space.fingerprint('src/top')).toBe(await space.fingerprint('../up/top-1.0'));
  expect((await space.json('add', '../up/top-1.0')).wasPresent).toBe(true);
  expectRefusal(await space.tryGjp('add', '../gz.bin', '--name', 'top'), /exists already/);
  expectRefusal(await space.tryGjp('add', '../gz.bin', '--name', '../escape'), /cannot name a package/, 2);
  expectRefusal(await space.tryGjp('add', '..'), /contains the gjp project itself/);
  await space.expectSoundRepository();
});

test('a URL is fetched through the proxy variables, past a redirect, and its password is not kept', async () => {
  const space = await new Workspace().project();
  const archive = readFileSync(await space.release('quick-1.0', QUICK));
  const origin = await serve((_request, response) => response.writeHead(404).end());
  const seen = [];
  const proxy = await serve((request, response) => {
    seen.push([request.url, request.headers.authorization]);
    if (request.url.includes('quick')) response.writeHead(302, { location: '/file' }).end();
    else response.end(archive);
  });
  const address = `${origin.replace('//', '//me:url-Secret1@')}/quick-1.0.tar.gz`;
  space.env = { ...space.env, http_proxy: proxy, no_proxy: '127.0.0.1' };
  const direct = await space.tryGjp('add', address);
  expectRefusal(direct, /was not found \(HTTP 404\)/);
  expect(direct.stderr).not.toContain('Secret');
  space.env.no_proxy = undefined;
  await space.gjp('add', address);
  expect(seen).toEqual(
    [`${origin}/quick-1.0.tar.gz`, `${origin}/file`].map((url) => [url, expect.stringMatching(/^Basic /)]),
  );
  expect(space.read('src/quick/quick-1.0/data.txt')).toBe('one\n');
  const stored = await space.sh('git cat-file --batch-all-objects --batch');
  expect(stored).toContain(`${origin}/quick-1.0.tar.gz`);
  expect(stored).not.toContain('url-Secret1');
});

test("upstream's own build.sh is not taken for ours", async () => {
  const space = await new Workspace().project({
    quick: { ...QUICK, 'build.sh': `#!/bin/sh\n${QUICK_BUILD}\n` },
  });
  await space.record('quick/quick', './build.sh');
  await space.gjp('generate-all');
  expect(space.read('src/quick/build.sh')).toMatch(/cd src\/quick\/quick\n\.\/build\.sh\n$/);
});

test('the installed Maven runs from the kit with the system copy out of sight', async () => {
  const space = await new Workspace().project();
  const { path } = await space.json('kit', 'add', '--system', 'maven');
  const hide =
    'for folder in /usr/share/java /usr/share/maven /etc/maven; do [ ! -d $folder ] || mount -t tmpfs none $folder; done';
  expect(await space.sh(`unshare -rm sh -ec '${hide}; ${path}/bin/mvn -B --version'`)).toContain(
    `Maven home: ${space.path(path)}`,
  );
});

test('a distribution is unpacked into the kit without its settings, and a jar is copied as it is', async () => {
  const space = await new Workspace().project();
  const archive = await space.release('apache-maven-9', {
    'bin/mvn': '#!/bin/sh\n',
    'conf/settings.xml': '<settings><password>corporate</password></settings>',
  });
  expect((await space.json('kit', 'add', archive)).path).toBe('kit/apache-maven-9');
  expect(space.read('kit/apache-maven-9/conf/settings.xml')).not.toContain('corporate');
  await space.sh('zip -q ../library.jar gjp.json');
  await space.gjp('kit', 'add', '../library.jar');
  expect(readFileSync(space.path('kit/jars/library.jar'))).toEqual(
    readFileSync(space.path('../library.jar')),
  );
  await space.expectSoundRepository();
});

test('of two ways to build, the one whose tool is in the kit is suggested', async () => {
  const space = await new Workspace().project({ some: { 'pom.xml': '', 'build.xml': '' } });
  space.write({ 'kit/ant/bin/ant': '' });
  expect(await space.json('status')).toMatchObject({
    packages: [{ buildSystem: 'ant' }],
    next: 'gjp -C src/some shell',
  });
});

test.each(['bare-2.5', 'bare-2.5.zip'])(
  'the name %s gives the version where nothing inside does',
  async (source) => {
    const space = await new Workspace().project();
    await space.sh('mkdir ../bare-2.5; cd ../bare-2.5; echo text >data.txt; zip -q ../bare-2.5.zip data.txt');
    await space.gjp('add', `../${source}`);
    await space.record('bare', 'zip -q bare.jar data.txt');
    await space.gjp('generate-all');
    expect(space.read('output/bare/bare.spec')).toMatch(/^Version: +2\.5$/m);
  },
);

test('a large file that the kit holds already is told from one that only has its name and size', async () => {
  const space = await new Workspace().project();
  await space.sh('head -c 17000000 /dev/zero >../large');
  await space.gjp('kit', 'add', '../large');
  expect((await space.json('kit', 'add', '../large')).wasPresent).toBe(true);
  await space.sh('printf x | dd of=../large bs=1 seek=16999999 conv=notrunc');
  expectRefusal(await space.tryGjp('kit', 'add', '../large'), /exists already, with other content/);
});
