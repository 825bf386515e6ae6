import { createHash } from 'node:crypto';
import { MIRROR_PASSWORD, useMirror } from '../../helpers/mirror';
import { dependency, pom } from '../../helpers/projects';
import { Workspace } from '../../helpers/workspace';

test('a dry run reuses ~/.m2 where it matches the repository, and records the same kit as Maven alone', async () => {
  // `mvn validate` resolves the extension, and no plugin or dependency.
  const extension = dependency('org.example:extension:1').replaceAll('dependency', 'extension');
  const space = await new Workspace().project({
    app: {
      'pom.xml': pom('app', {
        dependencies: [dependency('org.example:guessed:1')],
        build: `<extensions>${extension}</extensions>`,
      }),
    },
  });
  await space.gjp('kit', 'add', '--system', 'maven');
  const mirror = await useMirror(space);
  const needed = ['sound', 'damaged', 'installed', 'absent'];
  await mirror.publish('org.example:extension:1', {
    pom: `<dependencies>${needed.map((name) => dependency(`org.example:${name}:1`)).join('')}</dependencies>`,
  });
  for (const name of [...needed, 'guessed', 'unrelated']) await mirror.publish(`org.example:${name}:1`);
  // Maven 3.8 adds this to every extension.
  await mirror.publish('org.codehaus.plexus:plexus-utils:1.1');
  const jar = (name: string) => `org/example/${name}/1/${name}-1.jar`;
  space.write(
    {
      [jar('sound')]: mirror.files[jar('sound')],
      [jar('unrelated')]: mirror.files[jar('unrelated')],
      [jar('damaged')]: mirror.files[jar('damaged')].slice(0, 40),
      [jar('installed')]: 'built here',
      [`${jar('installed')}.sha1`]: createHash('sha1').update('built here').digest('hex'),
    },
    `${space.home}/.m2/repository`,
  );
  const before = await space.fingerprint(`${space.home}/.m2`);

  // The second call shows that Maven accepts the files without the cache too.
  await space.record('app', 'mvn validate && mvn --offline validate');
  expect(needed.filter((name) => mirror.requests.includes(jar(name)))).toEqual(needed.slice(1));
  expect(mirror.requests).toContain('org/example/guessed/1/guessed-1.pom');
  expect(space.list('kit/m2/org/example')).toEqual([...needed, 'extension'].sort());
  expect(space.read('.git/gjp/logs/build-1.log')).toMatch(/Downloaded from gjp-cache: \S+\/absent-1.jar/);
  expect(await space.sh(`grep -rlF ${MIRROR_PASSWORD} . ../tmp || true`)).toBe('');
  expect(await space.fingerprint(`${space.home}/.m2`)).toBe(before);

  const kit = await space.fingerprint('kit/m2');
  await space.sh('rm -r kit/m2/org');
  space.env.GJP_NO_DOWNLOAD_CACHE = '1';
  await space.record('app', 'mvn validate');
  expect(mirror.requests).toContain(jar('sound'));
  expect(await space.fingerprint('kit/m2')).toBe(kit);
});
