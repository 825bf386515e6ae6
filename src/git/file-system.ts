// The file system calls that isomorphic-git is given.
import * as fs from 'node:fs';
import type { PromiseFsClient } from 'isomorphic-git';
import { isFile } from '../system/files.js';
import { looseObject } from './object-format.js';
import type { Packs } from './packs.js';
import type { WorkTree } from './work-tree.js';

const LOOSE_OBJECT = /\.git\/objects\/(\w{2}\/\w{38})$/;

/** Handing the library a packed object as a loose one keeps it from loading the pack. */
function packedAsLoose(path: string, packs: Packs): Buffer | undefined {
  const oid = LOOSE_OBJECT.exec(path)?.[1]!.replace('/', '');
  const packed = oid && !isFile(path) ? packs.read(oid) : undefined;
  return packed && looseObject(packed.type, packed.content, 0);
}

/** The library writes in place, and would never repair what a crash left half-written. */
export function fileSystemFor(workTree: WorkTree, packs: Packs): PromiseFsClient {
  const calls = {
    readFile: (path: string, options?: BufferEncoding) =>
      packedAsLoose(path, packs) ?? fs.readFileSync(path, options),
    writeFile: (path: string, content: string | Uint8Array) => {
      if (!LOOSE_OBJECT.test(path)) return workTree.writeDurably(path, content);
      workTree.write(path, content);
      workTree.unflushed.add(path);
    },
    unlink: fs.unlinkSync,
    readdir: fs.readdirSync,
    mkdir: fs.mkdirSync,
    rmdir: fs.rmdirSync,
    stat: fs.statSync,
    lstat: fs.lstatSync,
    readlink: fs.readlinkSync,
    symlink: fs.symlinkSync,
  };
  // For thousands of small files, a synchronous call costs a fraction of a trip to the thread pool.
  const promised = Object.entries(calls).map(([name, call]) => [
    name,
    (...args: unknown[]) =>
      new Promise((resolve) => resolve((call as (...args: unknown[]) => unknown)(...args))),
  ]);
  return { promises: Object.fromEntries(promised) as PromiseFsClient['promises'] };
}
