import { defaultProjectFolder } from '../../../src/project/default-folder';

test.each([
  ['downloads/tide-1.0-src.tar.gz', '/work/tide'],
  ['https://example.org/owner/tide/archive/refs/tags/v1.0.tar.gz?token=x', '/work/tide'],
  ['git+https://example.org/owner/tide.git#v1.0', '/work/tide'],
  ['org.example:tide:1.0', '/work/tide'],
  ['tide-1.0/', '/work/tide'],
  ['tide', '/work/tide-rpm'],
  ['.', '/work-rpm'],
])('the project of %s is %s', (source, folder) => {
  expect(defaultProjectFolder(source, '/work')).toBe(folder);
});
