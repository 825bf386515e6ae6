import type * as git from 'isomorphic-git';
import { errorCode } from '../system/errors.js';
import { listFolder, readIfPresent } from '../system/files.js';
import { fileSystemFor } from './file-system.js';
import type * as library from './library.js';
import { Packs } from './packs.js';
import type { WorkTree } from './work-tree.js';

type Library = typeof library;

interface Location {
  fs: git.PromiseFsClient;
  dir: string;
  gitdir: string;
  cache: object;
}

let loading: Promise<Library> | undefined;

export interface Identity {
  name: string;
  email: string;
}

async function unlessNotFound<T>(lookUp: Promise<T>): Promise<T | undefined> {
  try {
    return await lookUp;
  } catch (error) {
    if (errorCode(error) === 'NotFoundError') return undefined;
    throw error;
  }
}

/** The project's commits, tags and branch. */
export class Repository {
  readonly packs: Packs;
  private readonly location: Location;

  constructor(readonly workTree: WorkTree) {
    this.packs = new Packs(workTree.path('.git/objects/pack'));
    this.location = {
      fs: fileSystemFor(workTree, this.packs),
      dir: workTree.root,
      gitdir: workTree.path('.git'),
      cache: {},
    };
  }

  /** Calls a function of the library on this repository. */
  private async git<Name extends keyof Library>(
    name: Name,
    options: Omit<Parameters<Library[Name]>[0], keyof Location>,
  ): Promise<Awaited<ReturnType<Library[Name]>>> {
    const call = (await (loading ??= import('./library.js')))[name] as (options: object) => unknown;
    return call({ ...this.location, ...options }) as Awaited<ReturnType<Library[Name]>>;
  }

  async create(): Promise<void> {
    await this.git('init', { defaultBranch: 'main' });
    // It takes a repository with a config for whole, and a crash may have left one without HEAD.
    await this.setRef('HEAD', 'refs/heads/main');
    // The library's defaults are for browsers; git itself must see modes and links.
    for (const [name, value] of Object.entries({ filemode: true, symlinks: true, ignorecase: false }))
      await this.git('setConfig', { path: `core.${name}`, value });
  }

  async head(): Promise<string | undefined> {
    return unlessNotFound(this.git('resolveRef', { ref: 'HEAD' }));
  }

  /** The ref that a commit moves: the branch, or HEAD itself when detached. */
  async currentRef(): Promise<string> {
    return (await this.git('currentBranch', { fullname: true })) ?? 'HEAD';
  }

  async setRef(ref: string, oid: string | null): Promise<void> {
    if (oid) await this.git('writeRef', { ref, value: oid, force: true, symbolic: oid.startsWith('refs/') });
    else await this.git('deleteRef', { ref });
  }

  async writeLoose(oid: string, object: Buffer): Promise<void> {
    await this.git('writeObject', { oid, object, format: 'deflated' });
  }

  async readContent(oid: string): Promise<Buffer> {
    const bytes = (await this.git('readObject', { oid, format: 'content' })).object as Uint8Array;
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  async readCommit(oid: string): Promise<git.CommitObject> {
    return (await this.git('readCommit', { oid })).commit;
  }

  /** HEAD and its first parents. A shallow clone ends early. */
  async *log(): AsyncGenerator<git.CommitObject & { oid: string }> {
    for (let oid = await this.head(); oid;) {
      const commit = await unlessNotFound(this.readCommit(oid));
      if (commit) yield { ...commit, oid };
      oid = commit?.parent[0];
    }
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
    return this.git('writeCommit', { commit });
  }

  async writeAnnotatedTag(tag: string, commit: string, message: string, identity: Identity): Promise<string> {
    return this.git('writeTag', {
      tag: { object: commit, type: 'commit', tag, tagger: signature(identity), message },
    });
  }

  tagNames(): string[] {
    const packed = readIfPresent(this.workTree.path('.git/packed-refs'))?.toString() ?? '';
    const packedNames = [...packed.matchAll(/ refs\/tags\/(.+)$/gm)].map((match) => match[1]!);
    return [...new Set([...listFolder(this.workTree.path('.git/refs/tags')), ...packedNames])];
  }

  async readTag(name: string): Promise<{ commit: string; message?: string }> {
    const oid = await this.git('resolveRef', { ref: `refs/tags/${name}` });
    const tagged = await this.git('readObject', { oid, format: 'parsed' });
    if (tagged.type !== 'tag') return { commit: oid };
    const { object, message } = tagged.object as git.TagObject;
    return { commit: object, message: message.trim() };
  }

  async readFile(commit: string, path: string): Promise<Buffer | undefined> {
    const found = await unlessNotFound(this.git('readBlob', { oid: commit, filepath: path }));
    return found && Buffer.from(found.blob);
  }

  /** Ignored by the packager's .gitignore, and not tracked in spite of it. */
  async isIgnored(path: string, isFolder: boolean): Promise<boolean> {
    if (!(await this.git('isIgnored', { filepath: isFolder ? `${path}/` : path }))) return false;
    const oid = await this.head();
    return !oid || !(await unlessNotFound(this.git('readObject', { oid, filepath: path })));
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
