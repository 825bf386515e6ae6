import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { listZip } from '../../../src/archive/zip-directory';
import { scratchFolder } from '../../helpers/scratch';

const FILES = { 'a/é.txt': 'deflated '.repeat(100), empty: '', stored: 'x' };
const contentsOf = (source) =>
  Object.fromEntries(Array.from(listZip(source), (entry) => [entry.name, entry.read().toString()]));

function zipped(command: string): string {
  const folder = scratchFolder(FILES);
  execFileSync('bash', ['-ec', command], { cwd: folder });
  return `${folder}/out.zip`;
}

test.each([
  ['a plain zip', 'zip -qr out.zip *'],
  ['ZIP64', 'zip -qr -fz out.zip *'],
  ['a zip with a comment', 'echo A comment | zip -qrz out.zip *'],
  ['a zip that was written to a pipe', 'files=$(echo *); zip -qr - $files | cat >out.zip'],
  ['a zip behind a start script', 'zip -qr plain.zip *; (echo "#!/bin/sh"; cat plain.zip) >out.zip'],
])('%s is read from a file and from memory', (_, command) => {
  const path = zipped(command);
  for (const source of [path, readFileSync(path)]) expect(contentsOf(source)).toEqual({ 'a/': '', ...FILES });
});

test('a zip that is cut short or needs a password says so', () => {
  expect(() => contentsOf(readFileSync(zipped('zip -qr out.zip *')).subarray(0, -30))).toThrow(/missing/);
  expect(() => contentsOf(zipped('zip -qr -P word out.zip *'))).toThrow(/password/);
});

test('a damaged byte is an error, or leaves the contents as they were', () => {
  const whole = readFileSync(zipped('zip -qr out.zip *'));
  fc.assert(
    fc.property(fc.nat(whole.length - 1), fc.nat(255), (at, value) => {
      const damaged = Buffer.from(whole).fill(value, at, at + 1);
      let contents;
      try {
        contents = Object.values(contentsOf(damaged));
      } catch {
        return;
      }
      expect(['', ...Object.values(FILES)]).toEqual(expect.arrayContaining(contents));
    }),
    { seed: 15, numRuns: 300 },
  );
});
