import { COMMANDS } from '../../flows/commands/table';
import { Terminal } from '../helpers/terminal';
import { REPO, Workspace } from '../helpers/workspace';

test.each([
  ['bash', 'source <(gjp completion bash)'],
  ['zsh', `exec env PS1='outer> ' zsh -f\rautoload -U compinit; compinit -uD; source <(gjp completion zsh)`],
])('%s completes commands, subcommands, options, their values and files', async (_shell, setUp) => {
  const space = new Workspace();
  space.write({ 'release.tar.gz': '' });
  const terminal = new Terminal(space, { columns: 200 });
  terminal.type(`${setUp}; echo "ready $((1 + 1))"`);
  await terminal.sees('ready 2');
  for (const [typed, completed] of [
    ['gjp -C . change-s', 'gjp -C . change-sources'],
    ['gjp kit sb', 'gjp kit sbom'],
    ['gjp generate-all --dep', 'gjp generate-all --dependencies'],
    ['gjp init --distro fe', 'gjp init --distro fedora'],
    ['gjp add rel', 'gjp add release.tar.gz'],
  ]) {
    terminal.keys('C-u', typed, 'Tab');
    await terminal.sees(`> ${completed}`);
  }
});

test('the man page has a section for every command, with its options', async () => {
  const space = new Workspace();
  const { status, stdout, stderr } = await space.run([
    'groff',
    '-man',
    '-Tascii',
    '-P-cbou',
    '-ww',
    '-rHY=0',
    '-rLL=200n',
    `${REPO}/dist/gjp.1`,
  ]);
  expect([status, stderr]).toEqual([0, '']);
  const sections = stdout.split(/^(?= {3}\S|\S)/m);
  for (const { name, args = '', options = [] } of COMMANDS) {
    const section = sections.find((text) => text.startsWith(`   ${`${name} ${args}`.trim()}\n`));
    expect([name, section]).toEqual([name, expect.stringContaining(`gjp `)]);
    for (const { flags } of options) expect(section).toContain(`\n       ${flags}`);
  }
});
