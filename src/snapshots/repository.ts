import * as fs from 'node:fs';
import { deflateSync } from 'node:zlib';
import type * as git from 'isomorphic-git';
import { errorCode } from '../errors.js';
import type { Project } from '../project/layout.js';
import { isFile, listFolder, readIfPresent } from '../system/files.js';
import { Packs } from './packs.js';

let loading: Promise<typeof import('./git-library.js')> | undefined;

export const library = (): NonNullable<typeof loading> => (loading ??= import('./git-library.js'));

/** Handing the library a packed object as a loose one keeps it from loading the pack. */
function packedAsLoose(path: string, packs: Packs): Buffer | undefined {
  const oid = /\.git\/objects\/(\w{2}\/\w{38})$/.exec(path)?.[1]!.replace('/', '');
  const packed = oid && !isFile(path) ? packs.read(oid) : undefined;
  if (!packed) return undefined;
  const header = Buffer.from(`${packed.type} ${packed.content.length}\0`);
  return deflateSync(Buffer.concat([header, packed.content]), { level: 0 });
}

/** The library writes in place, and would never repair what a crash left half-written. */
function fileSystemFor(project: Project, packs: Packs): git.PromiseFsClient {
  const calls = {
    readFile: (path: string, options?: BufferEncoding) =>
      packedAsLoose(path, packs) ?? fs.readFileSync(path, options),
    writeFile: (path: string, content: string | Uint8Array) => project.write(path, content),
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
  return { promises: Object.fromEntries(promised) as git.PromiseFsClient['promises'] };
}

export interface Identity {
  name: string;
  email: string;
}

export async function unlessNotFound<T>(lookUp: Promise<T>): Promise<T | undefined> {
  try {
    return await lookUp;
  } catch (error) {
    if (errorCode(error) === 'NotFoundError') return undefined;
    throw error;
  }
}

/** The project's commits, tags and branch. */
export class Repository {
  readonly options: { fs: git.PromiseFsClient; dir: string; gitdir: string; cache: object };
  readonly packs: Packs;

  constructor(readonly project: Project) {
    this.packs = new Packs(project.path('.git/objects/pack'));
    this.options = {
      fs: fileSystemFor(project, this.packs),
      dir: project.root,
      gitdir: project.path('.git'),
      cache: {},
    };
  }

  async create(): Promise<void> {
    await (await library()).init({ ...this.options, defaultBranch: 'main' });
    // It takes a repository with a config for whole, and a crash may have left one without HEAD.
    await this.setRef('HEAD', 'refs/heads/main');
    // The library's defaults are for browsers; git itself must see modes and links.
    await (await library()).setConfig({ ...this.options, path: 'core.filemode', value: true });
    await (await library()).setConfig({ ...this.options, path: 'core.symlinks', value: true });
    await (await library()).setConfig({ ...this.options, path: 'core.ignorecase', value: false });
  }

  async head(): Promise<string | undefined> {
    return unlessNotFound((await library()).resolveRef({ ...this.options, ref: 'HEAD' }));
  }

  /** The ref that a commit moves: the branch, or HEAD itself when detached. */
  async currentRef(): Promise<string> {
    return (await (await library()).currentBranch({ ...this.options, fullname: true })) ?? 'HEAD';
  }

  async setRef(ref: string, oid: string | null): Promise<void> {
    if (oid)
      await (
        await library()
      ).writeRef({
        ...this.options,
        ref,
        value: oid,
        force: true,
        symbolic: oid.startsWith('refs/'),
      });
    else await (await library()).deleteRef({ ...this.options, ref });
  }

  async readCommit(oid: string): Promise<git.CommitObject> {
    return (await (await library()).readCommit({ ...this.options, oid })).commit;
  }

  async writeCommit(
    tree: string,
    parent: string | undefined,
    message: string,
    identity: Identity,
  ): Promise<string> {
    const author = signature(identity);
    const commit = {
      tree,
      parent: parent ? [parent] : [],
      message: `${message}\n`,
      author,
      committer: author,
    };
    return (await library()).writeCommit({ ...this.options, commit });
  }

  async writeAnnotatedTag(tag: string, commit: string, message: string, identity: Identity): Promise<string> {
    return (await library()).writeTag({
      ...this.options,
      tag: { object: commit, type: 'commit', tag, tagger: signature(identity), message },
    });
  }

  tagNames(): string[] {
    const packed = readIfPresent(this.project.path('.git/packed-refs'))?.toString() ?? '';
    const packedNames = [...packed.matchAll(/ refs\/tags\/(.+)$/gm)].map((match) => match[1]!);
    return [...new Set([...listFolder(this.project.path('.git/refs/tags')), ...packedNames])];
  }

  async readTag(name: string): Promise<{ commit: string; message?: string }> {
    const oid = await (await library()).resolveRef({ ...this.options, ref: `refs/tags/${name}` });
    const tagged = await (await library()).readObject({ ...this.options, oid, format: 'parsed' });
    if (tagged.type !== 'tag') return { commit: oid };
    const { object, message } = tagged.object as git.TagObject;
    return { commit: object, message: message.trim() };
  }

  async readFile(commit: string, path: string): Promise<Buffer | undefined> {
    const found = await unlessNotFound(
      (await library()).readBlob({ ...this.options, oid: commit, filepath: path }),
    );
    return found && Buffer.from(found.blob);
  }

  /** Ignored by the packager's .gitignore, and not tracked in spite of it. */
  async isIgnored(path: string, isFolder: boolean): Promise<boolean> {
    if (!(await (await library()).isIgnored({ ...this.options, filepath: isFolder ? `${path}/` : path })))
      return false;
    const oid = await this.head();
    return (
      !oid || !(await unlessNotFound((await library()).readObject({ ...this.options, oid, filepath: path })))
    );
  }
}

function signature({ name, email }: Identity): git.CommitObject['author'] {
  const now = new Date();
  const plain = (text: string): string => text.replace(/[<>\p{Cc}]/gu, '');
  return {
    name: plain(name),
    email: plain(email),
    timestamp: Math.floor(now.getTime() / 1000),
    timezoneOffset: now.getTimezoneOffset(),
  };
}
