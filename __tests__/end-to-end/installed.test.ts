import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { useMirror } from '../helpers/mirror';
import { serve } from '../helpers/server';
import { Terminal } from '../helpers/terminal';
import { furtherVariants } from '../helpers/variants';
import { REPO, Workspace } from '../helpers/workspace';

/** A checkout as a user would get it: committed, with nothing installed or built. */
async function freshCheckout(space: Workspace) {
  await space.sh(`mkdir checkout && git -C '${REPO}' ls-files -zco --exclude-standard | tar -C '${REPO}' --null --ignore-failed-read -T - -c | tar -C checkout -x
    cd checkout && git init -q && git add -A && git -c user.name=t -c user.email=t@example.org commit -qm all`);
}

// npm needs the machine's own registry settings and cache.
const npm = (space: Workspace, command: string) =>
  space.sh(command, {
    env: {
      ...Object.fromEntries(
        Object.entries(process.env).filter(
          ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)|^INIT_CWD/.test(name),
        ),
      ),
      HOME: homedir(),
      // This reaches the installs that npm and our own scripts start, too.
      npm_config_prefer_offline: 'true',
    },
  });

async function withoutRepository(space: Workspace) {
  const url = await serve((_request, response) => response.writeHead(404).end());
  space.write(
    {
      '.m2/settings.xml': `<settings><mirrors><mirror><id>down</id><mirrorOf>*</mirrorOf><url>${url}</url></mirror></mirrors></settings>`,
    },
    space.home,
  );
}

const shared = new Workspace();
const checkout = shared.path('checkout');
beforeAll(() => freshCheckout(shared));

/** What is given to `npm install`. */
const SOURCES = {
  clone: async () => checkout,
  tarball: async (space: Workspace) =>
    space.path(await npm(space, `npm pack --silent '${checkout}' | tail -n 1`)),
  'git URL': async () => `git+file://${checkout}`,
};

/** Returns the installed program. */
async function install(space: Workspace, source: keyof typeof SOURCES, scope: string) {
  const given = await SOURCES[source](space);
  const [command, folder, program] =
    scope === 'globally'
      ? [`npm install --global --prefix '${space.path('prefix')}'`, 'prefix/lib', 'prefix/bin/gjp-wizard']
      : [
          'mkdir user && cd user && echo {} >package.json && npm install',
          'user',
          'user/node_modules/.bin/gjp',
        ];
  await npm(space, `${command} '${given}'`);
  const installed = space.path(folder, 'node_modules/gjp-wizard');
  // Only a clone is used where it lies.
  expect(realpathSync(installed)).toBe(source === 'clone' ? checkout : installed);
  expect(JSON.parse(space.read(`${installed}/dist/gjp.schema.json`)).title).toBe('gjp.json');
  return program;
}

// Each source once, in the scope that has most to go wrong. GJP_EVERY_VARIANT=1 adds the other scope of each.
const OTHER_SCOPES = [
  ['clone', 'locally'],
  ['tarball', 'globally'],
  ['git URL', 'locally'],
] as const;

test.each([['clone', 'globally'], ['git URL', 'globally'], ...furtherVariants(...OTHER_SCOPES)] as const)(
  'a %s, installed %s, runs the demo that needs only the JDK where no repository answers',
  async (source, scope) => {
    const space = new Workspace();
    const program = await install(space, source, scope);
    await withoutRepository(space);
    const { status, stdout, stderr } = await space.run([program, 'demo']);
    expect(stderr).toContain('No Maven repository can be reached');
    expect(stdout).toContain('hello.spec');
    expect(status).toBe(0);
  },
);

test('a tarball, installed locally, runs the demo with the checkout gone', async () => {
  const space = new Workspace();
  const program = await install(space, 'tarball', 'locally');
  await withoutRepository(space);
  await shared.sh('mv checkout away');
  expect(await space.sh(`${program} demo`).finally(() => shared.sh('mv away checkout'))).toContain(
    'hello.spec',
  );
  expect(space.list('user/node_modules/gjp-wizard/templates/examples/greeter-1.0')).toContain('pom.xml');
});

// The walkthrough's test takes that example to a running RPM.
test('the demo takes the Maven example where a repository answers', async () => {
  const space = new Workspace();
  await useMirror(space);
  const terminal = new Terminal(space);
  terminal.type('gjp demo example');
  await terminal.sees('with the example package');
  expect(space.list('example/src')).toEqual(['greeter']);
});
