import { realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Problem } from '../../system/errors.js';
import { isFolder, isWithin, listFolder, lstat, makeFolder, readLink } from '../../system/files.js';
import { templatePath } from '../../system/installation.js';
import { requireProgram, run } from '../../system/programs.js';
import { oneLine } from '../../system/text.js';
import type { Work } from '../../system/work.js';

/** Where templates/installed-root.sh shows this machine's own folders. */
export const SYSTEM = '/.system';
export const HOME = '/home/user';

const SYSTEM_FOLDERS = ['/usr', '/etc', '/bin', '/sbin', '/lib', '/lib32', '/lib64'];
/** This machine's jars, and an installed kit, would hide that the package lacks something. */
const LEFT_OUT =
  /^\/usr\/(share|lib|lib64)\/(java|gjp|maven-(poms|metadata|repo))$|^\/usr\/bin\/xmvn-resolve$/;
/** These hold the system's files even where a package claims to own them. */
const ALWAYS_SHARED = /^\/[^/]+$|^\/usr\/[^/]+$/;
const EMPTY_FOLDERS = [
  '/dev',
  '/proc',
  '/sys',
  '/run',
  '/tmp',
  '/var/tmp',
  '/var/log',
  '/var/lib',
  '/var/cache',
];
const MOST_LINKS = 40;
const KILLED = 128 + 9;
const TIMER_SLACK_MS = 50;

export interface CommandRun {
  /** Undefined where the command was still running at the time limit. */
  status?: number;
  output: string;
}

/**
 * A root folder in which RPMs are unpacked, and whose other entries are links to this machine's /usr and /etc.
 * Unlike an overlay mount, that works for any user and on any file system.
 */
export class InstalledRoot {
  private readonly mounts = SYSTEM_FOLDERS.filter((folder) => lstat(folder)?.isDirectory());

  constructor(private readonly folder: string) {
    for (const path of ['/usr/bin', '/usr/lib', '/usr/share', '/etc', HOME, ...EMPTY_FOLDERS])
      makeFolder(this.onHost(path));
  }

  /** Where a path of the installed system is for this process. Links are not followed. */
  onHost(path: string): string {
    return isWithin(SYSTEM, path) ? path.slice(SYSTEM.length) || '/' : join(this.folder, path);
  }

  /** Scriptlets are not run. */
  async unpack(rpm: string, work: Work): Promise<void> {
    const [rpm2cpio, cpio] = [requireProgram('rpm2cpio'), requireProgram('cpio')];
    const script = '"$1" "$2" | "$3" -idmu --quiet --no-preserve-owner --no-absolute-filenames';
    const { status, output } = await run(
      [requireProgram('bash'), '-c', script, 'unpack', rpm2cpio, rpm, cpio],
      {
        cwd: this.folder,
        work,
      },
    );
    if (status !== 0) throw new Problem(`${rpm} could not be unpacked: ${oneLine(output)}`);
  }

  /** The path without links, as the installed system would resolve it. Undefined if it leads nowhere. */
  resolve(path: string): string | undefined {
    const remaining = path.split('/');
    let resolved = '/';
    for (let links = 0; remaining.length > 0;) {
      const next = join(resolved, remaining.shift()!);
      const stats = lstat(this.onHost(next));
      if (!stats || links > MOST_LINKS) return undefined;
      if (stats.isSymbolicLink()) {
        const target = readLink(this.onHost(next));
        remaining.unshift(...target.split('/'));
        if (target.startsWith('/')) resolved = '/';
        links++;
      } else {
        resolved = next;
      }
    }
    return resolved;
  }

  /** Prepares the place for a new entry. Undefined where something is there, or a link leads out of the root. */
  private freePlace(path: string): string | undefined {
    if (lstat(this.onHost(path))) return undefined;
    const parent = dirname(path);
    if (!lstat(this.onHost(parent))) {
      const place = this.freePlace(parent);
      if (place) makeFolder(place);
    }
    return this.resolve(parent) === parent ? this.onHost(path) : undefined;
  }

  /** These two leave what the package has installed as it is. */
  addFile(path: string, content: string | Buffer, mode = 0o644): void {
    const place = this.freePlace(path);
    if (place) writeFileSync(place, content, { mode });
  }

  addLink(path: string, target: string): void {
    const place = this.freePlace(path);
    if (place) symlinkSync(target, place);
  }

  /** Makes a folder of this machine readable in the root, and returns its path there. */
  show(folder: string): string {
    if (!this.mounts.some((mounted) => isWithin(mounted, folder))) this.mounts.push(folder);
    return `${SYSTEM}${folder}`;
  }

  /** Call this last. A folder that the package owns stays free of this machine's copy of the same software. */
  addSystem(ownedFolders: Set<string>): void {
    this.addFile('/etc/passwd', `root:x:0:0::${HOME}:/bin/sh\nuser:x:1000:1000::${HOME}:/bin/sh\n`);
    this.addFile('/etc/group', 'root:x:0:\nuser:x:1000:\n');
    this.addLink('/var/run', '../run');
    for (const folder of SYSTEM_FOLDERS.filter(isFolder)) {
      if (lstat(folder)!.isSymbolicLink()) this.addLink(folder, readLink(folder));
      this.linkMissing(folder, folder, ownedFolders);
    }
    for (const folder of this.mounts) makeFolder(join(this.folder, SYSTEM, folder));
  }

  private linkMissing(path: string, original: string, ownedFolders: Set<string>): void {
    if (LEFT_OUT.test(path)) return;
    const installed = lstat(this.onHost(path));
    if (!installed) return symlinkSync(`${SYSTEM}${original}`, this.onHost(path));
    const isShared = ALWAYS_SHARED.test(path) || !ownedFolders.has(path);
    if (!installed.isDirectory() || !isShared || !isFolder(original)) return;
    const real = realpathSync(original);
    for (const name of listFolder(real)) this.linkMissing(`${path}/${name}`, `${real}/${name}`, ownedFolders);
  }

  /** Runs a command with no input and no network but loopback. Whatever it starts ends with it. */
  async run(command: string[], timeoutMs: number, work: Work, variables = {}): Promise<CommandRun> {
    const namespaces = ['--map-root-user', '--mount', '--net', '--pid', '--fork', '--kill-child'];
    const script = [requireProgram('bash'), templatePath('installed-root.sh'), this.folder, ...this.mounts];
    const env = {
      PATH: '/usr/bin:/usr/sbin:/bin:/sbin',
      HOME,
      USER: 'user',
      LANG: 'C.UTF-8',
      // The RPM distributions search this folder, and Debian does not.
      LD_LIBRARY_PATH: '/usr/lib64',
      ...variables,
    };
    const deadline = Date.now() + timeoutMs;
    const { status, output } = await run(
      [requireProgram('unshare'), ...namespaces, ...script, '--', ...command],
      {
        cwd: '/',
        env,
        timeoutMs,
        work: { ...work, log() {} },
      },
    );
    const wasStopped = status === KILLED && Date.now() >= deadline - TIMER_SLACK_MS;
    return { status: wasStopped ? undefined : status, output };
  }
}
