import { proposedName, splitReleaseName } from '../../../src/project/names';

test.each([
  ['commons-cli-1.9.0-src.tar.gz', 'commons-cli', '1.9.0'],
  ['commons-collections4-4.5.0-M1-source-release.zip', 'commons-collections4', '4.5.0-M1'],
  ['log4j_1.2.orig.tar.bz2', 'log4j', '1.2'],
  ['v2.0-rc1.tgz', '', '2.0-rc1'],
  ['jsoup', 'jsoup', undefined],
  ['lib4-r4.13.2.tar.gz', 'lib4', '4.13.2'],
  ['lib-v_2.0.16.zip', 'lib', '2.0.16'],
  ['tiny-2.0 (1).zip', 'tiny', '2.0'],
  ['tiny-2.0(12).tar.gz', 'tiny', '2.0'],
  ['tiny-2.0.tar (1).gz', 'tiny', '2.0'],
  ['tiny-2.0-src (1) (2).tar.bz2', 'tiny', '2.0'],
  ['tiny-2.0 (another copy).zip', 'tiny', '2.0'],
  ['tiny-2.0 - Copy (2).zip', 'tiny', '2.0'],
  ['tiny-2.0 copy 2', 'tiny', '2.0'],
  ['tiny (1).zip', 'tiny', undefined],
  ['deep-copy-1.0.zip', 'deep-copy', '1.0'],
  ['r8-output.jar', 'r8-output', undefined],
])('%s is %s %s', (file, name, version) => expect(splitReleaseName(file)).toEqual({ name, version }));

test.each([
  'my-lib-main.zip',
  'my-lib-my-lib-1.2.zip',
  'my-lib-rel-my-lib-1.2.tar.gz',
  'my-lib-my-lib-parent-1.2.tar.gz',
])("a forge's %s is the package my-lib", (file) => expect(proposedName([file])).toBe('my-lib'));
