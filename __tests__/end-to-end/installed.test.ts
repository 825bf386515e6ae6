import { homedir } from 'node:os';
import { useMirror } from '../helpers/mirror';
import { serve } from '../helpers/server';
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

test('packed from a fresh clone and installed elsewhere, it runs the Maven demo', async () => {
  const space = new Workspace();
  await freshCheckout(space);
  await npm(
    space,
    'cd checkout && npm pack --pack-destination .. && cd .. && rm -rf checkout && npm install -g --prefer-offline --prefix ./prefix ./gjp-wizard-*.tgz',
  );
  await useMirror(space);
  expect(await space.sh('prefix/bin/gjp-wizard demo example')).toMatch(
    /\[x\] mvn package[^]*greeter builds with no network/,
  );
  expect(space.read('example/output/greeter/greeter.spec')).toContain('bundled(commons-cli)');
});

test('installed from a git URL, it runs the demo that needs only the JDK where no repository answers', async () => {
  const space = new Workspace();
  await freshCheckout(space);
  await npm(
    space,
    `mkdir user && cd user && echo {} >package.json && npm install --prefer-offline 'git+file://${space.root}/checkout' && rm -rf ../checkout`,
  );
  await withoutRepository(space);
  const { status, stdout, stderr } = await space.run(['user/node_modules/.bin/gjp', 'demo']);
  expect(stderr).toContain('No Maven repository can be reached');
  expect(stdout).toContain('hello.spec');
  expect(status).toBe(0);
});
