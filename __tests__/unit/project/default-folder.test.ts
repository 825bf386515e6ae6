import { defaultProjectFolder } from '../../../src/project/default-folder';

test.each([
  ['downloads/tide-1.0-src.tar.gz', '/packages/tide'],
  ['https://example.org/owner/tide/archive/refs/tags/v1.0.tar.gz?token=x', '/packages/tide'],
  ['git+https://example.org/owner/tide.git#v1.0', '/packages/tide'],
  ['org.example:tide:1.0', '/packages/tide'],
  ['tide-1.0/', '/packages/tide'],
  ['tide', '/packages/tide-rpm'],
  ['.', '/packages-rpm'],
])('the project of %s is %s', (source, folder) => {
  expect(defaultProjectFolder(source, '/packages')).toBe(folder);
});
