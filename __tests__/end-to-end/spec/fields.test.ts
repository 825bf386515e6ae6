import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { isCopyleft, joinLicenses, licenseOfPom, toSpdx } from '../../../src/java/licenses';
import { toSummary } from '../../../src/package/summary';
import { toRpmVersion } from '../../../src/package/version';
import { changesFile } from '../../../src/spec/changelog';
import { descriptionLines, scriptWord, tagValue } from '../../../src/spec/escape';
import { oneLine } from '../../../src/system/text';
import { Workspace } from '../../helpers/workspace';

test.each([
  ['1.0-SNAPSHOT', '1.0~snapshot'],
  ['2.0-rc1', '2.0~rc1'],
  ['3.1.Final', '3.1'],
  ['5.3.0.RELEASE', '5.3.0'],
  ['33.0.0-jre', '33.0.0.jre'],
  ['9.4.51.v20230217', '9.4.51.v20230217'],
  ['v1.2', '1.2'],
  ['1.0 %(id)', '1.0.id'],
])('version %s is %s', (upstream, version) => expect(toRpmVersion(upstream)).toBe(version));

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

test.each([
  ['The Apache Software License, Version 2.0', '', 'Apache-2.0'],
  ['Apache License', 'http://www.apache.org/licenses/LICENSE-2.0.txt', 'Apache-2.0'],
  ['Eclipse Distribution License - v 1.0', '', 'BSD-3-Clause'],
  ['GNU Lesser General Public License, version 2.1 or later', '', 'LGPL-2.1-or-later'],
  ['GNU General Public License v3.0', '', 'GPL-3.0-only'],
  ['GPL2 w/ CPE', '', 'GPL-2.0-only WITH Classpath-exception-2.0'],
  ['zlib license', '', 'Zlib'],
  ['', 'https://opensource.org/licenses/BSD-2-Clause', 'BSD-2-Clause'],
  ['BSD', '', undefined],
  ['GPL', '', undefined],
  ['Apache License', '', undefined],
  ['Acme Limited Permit', 'https://example.org/terms', undefined],
])('licence "%s" %s is %s', (name, url, spdx) => expect(toSpdx({ name, url })).toBe(spdx));

test('licences combine, and one unknown makes the whole unknown', () => {
  expect(licenseOfPom([{ name: 'MIT' }, { name: 'EPL 2.0' }])).toBe('MIT OR EPL-2.0');
  expect(licenseOfPom([{ name: 'MIT' }, { name: 'Ours' }])).toBeUndefined();
  expect(joinLicenses(['MIT', '(MIT OR EPL-2.0)', 'MIT AND ISC'], 'AND')).toBe(
    'MIT AND (MIT OR EPL-2.0) AND ISC',
  );
  expect(['MIT OR EPL-2.0', 'MIT AND LGPL-2.1-only', 'Apache-2.0'].map(isCopyleft)).toEqual([
    false,
    true,
    false,
  ]);
});

test('a summary is one short line with a capital and no full stop', () => {
  expect(toSummary('parses things. And more.')).toBe('Parses things');
  expect(toSummary(`${'word '.repeat(14)}and the very long end`)).toBe(
    `W${'word '.repeat(14).slice(1).trim()}`,
  );
});

test("a .changes entry has openSUSE's form", () => {
  const entry = {
    version: '1',
    date: '2025-02-04T12:33:44.000Z',
    author: 'A <a@example.org>',
    text: 'Update',
  };
  expect(changesFile([entry])).toBe(
    `${'-'.repeat(67)}\nTue Feb  4 12:33:44 UTC 2025 - A <a@example.org>\n\n- Update\n\n`,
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

test('a summary that is too long ends where a clause does', () => {
  expect(
    toSummary(
      'Core processing abstractions for streams of tokens, with an implementation for several formats',
    ),
  ).toBe('Core processing abstractions for streams of tokens');
});
