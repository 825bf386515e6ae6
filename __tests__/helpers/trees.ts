import * as fs from 'node:fs';
import fc from 'fast-check';

const NAMES = [
  'a',
  'a.b',
  'a-',
  'b c',
  '-rf',
  '%x$y',
  'q\'"',
  'é',
  'new\nline',
  'back\\slash',
  'long'.repeat(30),
  '.gitignore',
].map((name) => Buffer.from(name));
const name = fc.constantFrom(...NAMES, Buffer.from([0x6c, 0xe9]));

/** Files, links and folders with awkward names. */
export const randomTree = (modes: number[]) =>
  fc.array(
    fc.record({
      path: fc.array(name, { minLength: 1, maxLength: 3 }),
      kind: fc.constantFrom('file', 'file', 'link', 'folder'),
      content: fc.uint8Array({ maxLength: 600 }),
      target: name,
      mode: fc.constantFrom(...modes),
    }),
    { maxLength: 12 },
  );

/** Later entries replace whatever is in their way. */
export function plant(root: string, entries) {
  fs.mkdirSync(root, { recursive: true });
  for (const { path, kind, content, target, mode } of entries) {
    let at = Buffer.from(root);
    path.forEach((part: Buffer, depth: number) => {
      at = Buffer.concat([at, Buffer.from('/'), part]);
      const present = fs.lstatSync(at, { throwIfNoEntry: false });
      const isFolder = depth < path.length - 1 || kind === 'folder';
      if (present && !(isFolder && present.isDirectory())) fs.rmSync(at, { recursive: true, force: true });
      if (isFolder) fs.mkdirSync(at, { recursive: true, mode: 0o755 });
    });
    if (kind === 'link') fs.symlinkSync(target, at);
    if (kind !== 'file') continue;
    fs.writeFileSync(at, content);
    fs.chmodSync(at, mode);
  }
}
