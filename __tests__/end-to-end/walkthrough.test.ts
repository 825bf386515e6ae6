import { stripVTControlCharacters } from 'node:util';
import { transcriptOf } from '../helpers/manual';
import { useMirror } from '../helpers/mirror';
import { REPO, Workspace } from '../helpers/workspace';

const literally = (text: string) => text.replace(/[^\w ]/g, '\\$&');

/** `...` stands for any part of a line, and alone on a line for any number of lines. */
function patternOf(shown: string[]): RegExp {
  const lines = shown.map((line) =>
    line === '...' ? '(?:.*\\n)*' : `${line.split('...').map(literally).join('.*')}\\n`,
  );
  return new RegExp(`^${lines.join('')}$`);
}

test('the commands of the walkthrough print what it shows, down to the running program', async () => {
  const space = new Workspace().withRpmlint();
  await useMirror(space);
  // Where `npm install --global` would have put the example.
  space.env.npm_config_prefix = space.path('prefix');
  await space.sh(`mkdir -p prefix/lib/node_modules && ln -s '${REPO}' prefix/lib/node_modules/gjp-wizard`);

  const transcript = transcriptOf('docs/walkthrough.md');
  expect(transcript.at(-1).shown).toEqual(['Hello, Ada!']);
  // One shell runs them all, so that `cd` lasts. A zero byte ends each one's output.
  const script = transcript.map(({ command }) => `${command}\nprintf '\\0'`).join('\n');
  const printed = stripVTControlCharacters(await space.sh(`exec 2>&1\n${script}`));
  // Java announces the options that the workspace gives it.
  const outputs = printed.replace(/Picked up JAVA_TOOL_OPTIONS.*\n/g, '').split('\0');
  for (const [index, { shown }] of transcript.entries()) expect(outputs[index]).toMatch(patternOf(shown));
});
