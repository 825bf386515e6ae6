import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { expectToBuild } from '../../helpers/farm';
import { pom, QUICK, QUICK_BUILD } from '../../helpers/projects';
import { expectRefusal, Workspace } from '../../helpers/workspace';

function tar(...headers) {
  const archive = pack();
  for (const header of headers) archive.entry(header, header.type ? undefined : 'content');
  archive.finalize();
  return buffer(archive);
}

const made = (script: string) => async (space: Workspace) => {
  await space.sh(`mkdir -p ../work; cd ../work; seq 30000 >a; seq 30000 >b; ${script}`);
};

const HOSTILE: [string, RegExp, (space: Workspace) => Promise<Buffer | void>][] = [
  [
    'a name with ..',
    /"top\/..\/..\/outside\/x" leads out/,
    () => tar({ name: 'fine' }, { name: 'top/../../outside/x' }),
  ],
  ['an absolute name', /is an absolute path/, (space) => tar({ name: `${space.root}/outside/x` })],
  ["an entry aimed at the project's .git", /leads out/, () => tar({ name: '../../.git/hooks/post-commit' })],
  [
    'writing through a link',
    /written through the link "door"/,
    (space) => tar({ name: 'door', type: 'symlink', linkname: `${space.root}/outside` }, { name: 'door/x' }),
  ],
  [
    'writing over a link',
    /would replace a link/,
    (space) =>
      tar({ name: 'door', type: 'symlink', linkname: `${space.root}/outside/mine` }, { name: 'door' }),
  ],
  [
    'a hard link to a file outside',
    /absolute path/,
    (space) => tar({ name: 'x', type: 'link', linkname: `${space.root}/outside/mine` }, { name: 'x' }),
  ],
  [
    'a hard link through a link',
    /points at no file/,
    (space) =>
      tar(
        { name: 'door', type: 'symlink', linkname: `${space.root}/outside` },
        { name: 'x', type: 'link', linkname: 'door/mine' },
      ),
  ],
  [
    'a device',
    /"null" is a device/,
    () => tar({ name: 'null', type: 'character-device', devmajor: 1, devminor: 3 }),
  ],
  ['a zip with ..', /leads out/, made('mkdir -p in; cd in; zip -q ../x.zip ../a; mv ../x.zip ../../archive')],
  ['a web page', /is a web page/, async () => Buffer.from('<!DOCTYPE html>\n<html><body>404</body></html>')],
  ['an empty file', /is not a tar/, async () => Buffer.alloc(0)],
  ['compressed text', /damaged or cut short/, async () => gzipSync('text '.repeat(500))],
  [
    'a tar cut between entries',
    /cut short/,
    async () => (await tar({ name: 'a' }, { name: 'b' })).subarray(0, 1024),
  ],
  ...['', 'z', 'J', 'j'].map((flag): (typeof HOSTILE)[0] => [
    `a cut tar -c${flag}`,
    /cut short/,
    made(`tar -c${flag}f x a b; head -c $(($(stat -c %s x) * 2 / 3)) x >../archive`),
  ]),
  ['a cut zip', /cut short/, made('zip -q x.zip a b; head -c 9000 x.zip >../archive')],
  [
    'a zip with a wrong byte',
    /fails its checksum/,
    made('zip -q0 x.zip a; sed s/12345/54321/ x.zip >../archive'),
  ],
  [
    'a bomb',
    /more than 500 MB, as a decompression bomb[^]*--max-size/,
    made('truncate -s 600M zeros; tar -c zeros | head -c 3000000 | gzip >../archive'),
  ],
];

test.each(HOSTILE)(
  '%s is refused by name, with nothing written and nothing left',
  async (_what, cause, make) => {
    const space = await new Workspace().project();
    space.write({ '../outside/mine': 'mine' });
    const bytes = await make(space);
    if (bytes) space.write({ '../archive': bytes });
    const everything = () =>
      space.sh('cd ..; find galaxy outside tmp -type f -printf "%p %s %n\\n" -o -print | sort');
    const before = await everything();
    expectRefusal(await space.tryGjp('add', '../archive'), cause);
    expect(await everything()).toBe(before);
  },
);

test('the limits can be lowered and raised', async () => {
  const space = await new Workspace().project();
  const archive = await space.release('quick-1.0', QUICK);
  expectRefusal(
    await space.tryGjp('add', archive, '--max-entries', '2'),
    /more than 2 entries[^]*--max-entries/,
  );
  expectRefusal(await space.tryGjp('add', archive, '--max-size', '1k'), /more than 1.0 kB/);
  expectRefusal(await space.tryGjp('add', archive, '--max-size', 'much'), /takes a number/, 2);
  await space.gjp('add', archive, '--max-size', '1G');
});

test('odd names, read-only files, a tight umask and the C locale simply work', async () => {
  const space = await new Workspace().project({}, `-my "gälaxy" 100% $HOME's`);
  const top = `-it's "%{odd}" $x é`;
  space.write(
    { ...QUICK, LICENSE: 'terms', [`${'deep/'.repeat(30)}file`]: '', 'locked/file': '' },
    `../up/${top}`,
  );
  await space.sh(
    `cd ../up; (cd ./*; echo x >"$(printf 'l\\351')"; chmod 444 locked/file; chmod 555 locked); tar -czf '../odd %s.tgz' -- *`,
  );
  space.env = {
    ...space.env,
    LANG: 'C',
    LC_ALL: 'C',
    BUILD: `cd -- src/quick/*/ && cat l? deep/*/*/* 2>&1 | wc -l >>data.txt; cp "$PROJECT_PREFIX/kit/m2/settings.xml" .; ${QUICK_BUILD}`,
  };
  await space.sh(
    `umask 077; gjp add '../odd %s.tgz' --name quick; gjp dry-run --script "$BUILD"; gjp generate-all; gjp verify`,
  );
  expect(await (await expectToBuild(space)).query('quick', '-l')).toEqual(
    expect.arrayContaining(['/usr/share/java/quick.jar', expect.stringMatching(/LICENSE$/)]),
  );
  await space.expectSoundRepository();
});

test("escape sequences in upstream's text never reach the terminal", async () => {
  const evil = '\x1b]0;title\x07\x1b[2J\u009b';
  const space = await new Workspace().project({
    quick: {
      'data.txt': '',
      'pom.xml': pom('quick').replace('The MIT License', `Terms&#27;[2J${evil}`),
      [`lib${evil}.jar`]: '',
    },
  });
  space.write({ '../bad.tar': await tar({ name: `../${evil}` }) });
  const commands = [
    ['add', '../bad.tar'],
    ['-C', 'src/quick', 'dry-run', '--script', `${QUICK_BUILD}; cp target/*.jar 'x${evil}.jar'`],
    ['generate-all'],
    ['lint'],
    ['lint', '--json'],
    ['purge-jars'],
    ['kit', 'list'],
    ['history'],
  ];
  for (const command of commands) {
    const { stdout, stderr } = await space.tryGjp(...command);
    expect(stdout + stderr).toMatch(/^([^\p{Cc}]|\n)+$/u);
  }
});
