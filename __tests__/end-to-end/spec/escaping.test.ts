import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { toRpmVersion } from '../../../src/package/version';
import { descriptionLines, scriptWord, tagValue } from '../../../src/spec/escape';
import { oneLine } from '../../../src/system/text';
import { Workspace } from '../../helpers/workspace';

test('versions sort in rpm as they do in Maven', () => {
  const versions = [
    '1.9',
    '2.0-alpha-1',
    '2.0-a2',
    '2.0-Beta1',
    '2.0-M1',
    '2.0-RC1-SNAPSHOT',
    '2.0-CR1',
    '2.0-rc10',
    '2.0-SNAPSHOT',
    '2.0.Final',
    '2.0-sp1',
    '2.0.1',
  ].map(toRpmVersion);
  const comparisons = versions
    .slice(1)
    .map((version, at) => `%{lua:print(rpm.vercmp("${versions[at]}", "${version}"))}`);
  expect(execFileSync('rpm', ['--eval', comparisons.join(' ')], { encoding: 'utf8' }).trim()).toBe(
    comparisons.map(() => -1).join(' '),
  );
});

test('any text stays text in a spec, as rpmspec reads it', async () => {
  const space = new Workspace();
  const piece = fc.constantFrom(
    '%',
    '%%',
    '%(touch ran)',
    '%{lua:io.open("ran", "w")}',
    '%{name}',
    '%files',
    '%include x',
    '%if 0',
    '%{',
    '%[',
    '#',
    '\\',
    '"',
    "'",
    '$(touch ran)',
    '\n',
    '\n\n',
    ' ',
    'é',
    'word',
    '\x1b[31m',
  );
  const text = fc.array(piece, { minLength: 1, maxLength: 10 }).map((pieces) => pieces.join(''));
  const words = (value: string) => oneLine(value).replace(/[\s.-]/g, '');
  await fc.assert(
    fc.asyncProperty(text, text, text, async (summary, description, path) => {
      const lines = [
        'Name: n',
        'Version: 1',
        'Release: 1',
        `Summary: ${tagValue(`s${summary}`)}`,
        'License: MIT',
        '%description',
        ...descriptionLines(description),
        'end',
        '%build',
        `printf %%s ${scriptWord(`${path}x`)}`,
      ];
      space.write({ 'n.spec': `${lines.join('\n')}\n` });
      expect(words(await space.sh("rpmspec -q --qf '%{SUMMARY}|%{DESCRIPTION}' n.spec"))).toBe(
        words(`s${summary}|${description}end`),
      );
      expect(await space.sh("rpmspec -P n.spec | sed '1,/^%build/d' | sh")).toBe(`${path}x`);
      expect(space.exists('ran')).toBe(false);
    }),
    { seed: 13, numRuns: 120 },
  );
});
