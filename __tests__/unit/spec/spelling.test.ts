import { copyLines } from '../../../src/spec/copy-lines';
import { DISTRIBUTIONS, jdkWarning, pinnedJdk } from '../../../src/spec/distributions';
import { dependencyNames, listedPaths, parseSpec, sourceFiles, tagValues } from '../../../src/spec/parse';
import { source0 } from '../../../src/spec/sources';
import { built } from '../../helpers/packages';
import { pom } from '../../helpers/projects';

const LIBRARY = {
  'pom.xml': pom('app').replace('The MIT License', 'Public Domain'),
  LICENSE: '',
  'README.md': '',
};
const JAR = 'mkdir target; zip -q target/app-1.0.jar pom.xml';

test.each([
  ['opensuse', 'LicenseRef-SUSE-Public-Domain'],
  ['fedora', 'LicenseRef-Fedora-Public-Domain'],
])(
  "a one-jar library's spec for %s fits in 60 lines, and has that distribution's licence name",
  async (distribution, license) => {
    const spec = await (await built('app', LIBRARY, JAR)).spec({}, distribution);
    expect(spec.trimEnd().split('\n').length).toBeLessThanOrEqual(60);
    expect(tagValues(parseSpec(spec), 'License')).toEqual([license]);
  },
);

test.each([
  [8, 'opensuse', 'java-1_8_0-openjdk-devel', '%{_jvmdir}/java-1.8.0-openjdk', 0],
  [17, 'fedora', 'java-17-openjdk-devel', '%{_jvmdir}/java-17-openjdk', 1],
  [25, 'fedora', 'java-25-openjdk-devel', '%{_jvmdir}/java-25-openjdk', 0],
])('Java %i is pinned for %s, with a warning where that lacks it', (release, id, name, home, warnings) => {
  expect(pinnedJdk(release, DISTRIBUTIONS[id])).toEqual({ package: name, home });
  expect(jdkWarning('app', release, DISTRIBUTIONS[id])).toHaveLength(warnings);
});

test.each([
  ['https://example.org/1.2/app-1.2.tar.gz', 'https://example.org/%{version}/app-%{version}.tar.gz'],
  [
    'https://example.org/1.2.3/v1.2.tar.gz',
    'https://example.org/1.2.3/v%{version}.tar.gz#/app-%{version}.tar.gz',
  ],
  ['', 'app-1.2.tar.gz'],
])('Source0 from "%s"', (value, expected) => {
  const source = source0(
    { kind: 'upstream', file: 'app-1.2.tar.gz' },
    { source: { value }, version: { value: '1.2' } },
  );
  expect(source).toBe(expected);
  expect(sourceFiles(parseSpec(`Name: app\nVersion: 1.2\nSource0: ${source}`))).toEqual(['app-1.2.tar.gz']);
});

test('a spec is read by its sections, whatever its line ends and letter case', () => {
  const spec = parseSpec(
    [
      'buildrequires: a >= 1:2, b',
      '%description',
      'Requires: prose',
      '%package x',
      'Requires(pre): c',
      '%files x',
      '%dir %attr(0750,a,a) /var/x',
      '%doc README',
    ].join('\r\n'),
  );
  expect([dependencyNames(spec, 'BuildRequires'), tagValues(spec, 'Requires'), listedPaths(spec)]).toEqual([
    ['a', 'b'],
    ['c'],
    ['/var/x'],
  ]);
});

test('copies become a folder, a glob or a list only where that names the same files', () => {
  const copy = (from: string, mode = 0o644) => ({
    from: `top/${from}`,
    to: `%{_datadir}/%{name}/${from}`,
    mode,
  });
  const copies = [
    'doc/a',
    'doc/b/c',
    'lib/a.jar',
    'lib/b.jar',
    'lib/c.jar',
    'x/a.sh',
    'x/b.sh',
    'x/c.sh',
  ].map((path) => copy(path));
  const available = [...copies.map(({ from }) => from), 'top/lib/a.dll', 'top/x/d.sh'];
  expect(
    copyLines(copies, available, 'top').map((line) =>
      line.replace('%{buildroot}%{_datadir}/%{name}', 'DATA'),
    ),
  ).toEqual([
    'cd top',
    'install -Dpm 0644 -t DATA/lib lib/*.jar',
    'install -Dpm 0644 -t DATA/x x/a.sh x/b.sh x/c.sh',
    'install -dm 0755 DATA/doc',
    'cp -RP --no-preserve=mode doc/. DATA/doc',
    'cd -',
  ]);
});
