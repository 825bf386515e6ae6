import { contentTypeOf } from '../../../src/package/inspect/content-type';

test.each([
  ["Microsoft's linker", 'MZ\x90\0', 'foreign-binary'],
  ["Borland's linker", 'MZP\0', 'foreign-binary'],
  ["LLVM's linker", 'MZx\0', 'foreign-binary'],
  ['a writer of text', 'MZ is a country code', undefined],
])('a file from %s that starts with MZ is told by its header', (_maker, start, type) => {
  expect(contentTypeOf(Buffer.from(start, 'latin1'))).toBe(type);
});
