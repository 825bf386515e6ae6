import { MIRROR_PASSWORD, useMirror } from '../../helpers/mirror';
import { project } from '../../helpers/projects';
import { serve } from '../../helpers/server';
import { expectRefusal, Workspace } from '../../helpers/workspace';

const ids = (artifact: string, version = '1.2') =>
  `<groupId>g</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
const embedded = (artifact: string) => ({
  [`META-INF/maven/g/${artifact}/pom.properties`]: `groupId=g\nartifactId=${artifact}\nversion=1.2\n`,
  [`META-INF/maven/g/${artifact}/pom.xml`]: project(ids(artifact)),
});

async function jar(space: Workspace, name: string, files) {
  space.write(files, `${name}.d`);
  await space.sh(`cd ${name}.d; zip -qr ../${name} .`);
}

describe('get-pom', () => {
  test("takes a shaded jar's own POM from inside it", async () => {
    const space = new Workspace();
    await jar(space, 'lib-core-1.2.jar', { ...embedded('aaa'), ...embedded('lib'), ...embedded('lib-core') });
    expect((await space.gjp('get-pom', 'lib-core-1.2.jar')).stdout).toMatch(
      /g:lib-core:1.2; it was inside the jar \(certain\)/,
    );
    expect(space.read('lib-core-1.2.pom')).toBe(project(ids('lib-core')));
  });

  test('then asks by SHA-1, by name, and for the nearest version, backing off while the service is busy', async () => {
    const space = new Workspace();
    const mirror = await useMirror(space);
    for (const version of ['1.2', '1.3.1', '2.0']) await mirror.publish(`g:lib:${version}`);
    await jar(space, 'renamed.jar', { 'a.txt': '' });
    const sha1 = (await space.sh('sha1sum renamed.jar')).slice(0, 40);
    const versions = { [`1:${sha1}`]: ['2.0'], 'a:lib AND v:1.2': ['1.2'], 'a:lib': ['2.0', '1.3.1', '1.2'] };
    const busy = [429, 504];
    space.env.GJP_SEARCH_URL = await serve((request, response) => {
      const { pathname, searchParams } = new URL(request.url, 'http://localhost');
      if (busy.length > 0 || pathname !== '/solrsearch/select' || Number(searchParams.get('rows')) > 200)
        return response.writeHead(busy.shift() ?? 400).end();
      const docs = (versions[searchParams.get('q')] ?? []).map((v) => ({
        g: 'g',
        a: 'lib',
        v,
        ec: ['.pom'],
      }));
      response.end(JSON.stringify({ response: { numFound: docs.length, docs } }));
    });
    const found = async (subject: string) => {
      const { coordinates, foundBy, confidence } = await space.json('get-pom', subject);
      return [coordinates.version, foundBy, confidence];
    };
    expect(await found('renamed.jar')).toEqual(['2.0', 'sha1', 'certain']);
    expect(await found('lib-1.2')).toEqual(['1.2', 'name', 'likely']);
    expect(await found('lib-1.3')).toEqual(['1.3.1', 'nearest-version', 'guess']);
    expectRefusal(await space.tryGjp('get-pom', 'other-1'), /No POM was found/);
    const dropping = await serve((request) => request.socket.destroy());
    expectRefusal(await space.tryGjp('get-pom', 'other-1', '--search-url', dropping), /Could not reach/);
    space.env.GJP_SEARCH_URL = undefined;
    expectRefusal(await space.tryGjp('get-pom', 'other-1'), /no search service is set/);
  });

  test("goes through Maven's proxy, with a password that Maven has encrypted", async () => {
    const space = new Workspace();
    const mirror = await useMirror(space);
    const encrypted = async (flag: string, password: string) =>
      /\{.*\}/.exec(await space.sh(`mvn -B ${flag} '${password}'`))[0];
    space.write({
      'home/.m2/settings-security.xml': `<settingsSecurity><master>${await encrypted('-emp', 'master')}</master></settingsSecurity>`,
    });
    space.edit('home/.m2/settings.xml', MIRROR_PASSWORD, await encrypted('-ep', MIRROR_PASSWORD));
    const seen = [];
    const proxy = new URL(
      await serve((request, response) => {
        seen.push([
          request.url,
          ...['authorization', 'proxy-authorization'].map((name) =>
            atob(request.headers[name].split(' ')[1]),
          ),
        ]);
        response.end(project(ids('lib')));
      }),
    );
    space.edit(
      'home/.m2/settings.xml',
      '</settings>',
      `<proxies><proxy><host>127.0.0.1</host><port>${proxy.port}</port><username>me</username><password>p@ss</password></proxy></proxies></settings>`,
    );
    await space.gjp('get-pom', 'g:lib:1.2');
    expect(seen).toEqual([[`${mirror.url}/g/lib/1.2/lib-1.2.pom`, `builder:${MIRROR_PASSWORD}`, 'me:p@ss']]);
  });
});

async function withScm(connection: (root: string) => string) {
  const space = new Workspace();
  const mirror = await useMirror(space);
  await mirror.publish('g:parent:1', {
    pom: `<url>https://example.org/site</url><scm><connection>${connection(space.root)}</connection></scm>`,
  });
  const content = project(`<parent>${ids('parent', '1')}</parent>${ids('lib')}`);
  space.write({ 'lib.pom': content });
  mirror.files['g/lib/1.2/lib-1.2.pom'] = content;
  return { space, mirror };
}

test('the parent and the address are found for a POM given by file or URL', async () => {
  const { space, mirror } = await withScm(() => 'scm:git:https://example.org/${project.artifactId}.git');
  for (const location of ['lib.pom', `${mirror.url}/g/lib/1.2/lib-1.2.pom`]) {
    expect((await space.gjp('get-parent-pom', location)).stdout).toBe(
      mirror.files['g/parent/1/parent-1.pom'],
    );
    expect((await space.gjp('get-source-address', location)).stdout).toBe(
      'scm:git:https://example.org/lib.git\n',
    );
  }
  expectRefusal(await space.tryGjp('get-parent-pom', 'missing.pom'), /There is no POM/);
  expectRefusal(await space.tryGjp('get-parent-pom', `${mirror.url}/missing.pom`), /was not found/);
});

test("get-source takes the sources jar, else the release's tag, else prints pointers", async () => {
  const { space, mirror } = await withScm((root) => `scm:git:file://${root}/repository`);
  expect(await space.tryGjp('get-source', 'lib.pom')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/site: https:\/\/example.org\/site\n {2}connection: scm:git/),
    stderr: expect.stringContaining('There is no git repository'),
  });
  await space.sh(
    `git init -q repository; cd repository; for v in 1.2 1.2.1; do echo $v >v; git add v; git -c user.name=t -c user.email=t@example.org commit -qm $v; git tag rel/lib-$v; done`,
  );
  expect((await space.gjp('get-source', 'lib.pom')).stdout).toContain('the tag rel/lib-1.2 ');
  expect(space.read('lib-1.2/v')).toBe('1.2\n');
  mirror.files['g/lib/1.2/lib-1.2-sources.jar'] = 'sources';
  await space.gjp('get-source', 'lib.pom');
  expect(space.read('lib-1.2-sources.jar')).toBe('sources');
});

test("get-source takes a Subversion address, in both of gjp's orders", async () => {
  const { space } = await withScm(() => '');
  space.write({ 'import/tags/LIB_1_2/v': 'tagged', 'import/trunk/v': 'later' });
  await space.sh('svnadmin create svn; svn import -qm all import "file://$PWD/svn"');
  const address = `svn:file://${space.root}/svn/trunk`;
  await space.gjp('get-source', address, 'lib.pom', 'here');
  await space.gjp('get-source', 'lib.pom', address);
  expect([space.read('here/lib-1.2/v'), space.read('lib-1.2/v')]).toEqual(['tagged', 'tagged']);
});
