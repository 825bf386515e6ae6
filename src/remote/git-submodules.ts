import { realpathSync } from 'node:fs';
import { posix } from 'node:path';
import { Problem } from '../system/errors.js';
import { ifPresent } from '../system/files.js';
import { parseScmAddress } from './scm.js';

export interface Submodule {
  path: string;
  commit: string;
  url: string;
}

const LOCAL = /^(file:|\/)/;

/** Git reads "../other" as a neighbour of the repository itself. */
function resolveAddress(address: string, parent: string): string {
  if (!/^\.\.?\//.test(address)) return address;
  const [, server = '', path = ''] = /^(\w[\w+]*:\/\/[^/]*|[^/]*:)?(.*)$/.exec(parent)!;
  return server + posix.join(path, address);
}

/** `git` runs a command in the repository, whose address is `url`. */
export async function listSubmodules(
  git: (...args: string[]) => Promise<string>,
  commit: string,
  url: string,
): Promise<Submodule[]> {
  const entries = (await git('ls-tree', '-r', '-z', commit)).split('\0');
  const links = entries.flatMap((entry) => {
    const [, linked, path] = /^160000 commit (\w+)\t(.+)$/s.exec(entry) ?? [];
    return linked && path ? { path, commit: linked } : [];
  });
  if (links.length === 0 || !entries.some((entry) => entry.endsWith('\t.gitmodules'))) return [];
  const settings = (await git('config', '--blob', `${commit}:.gitmodules`, '--list', '-z'))
    .split('\0')
    .map((setting) => setting.split('\n'));
  return links.flatMap((link) => {
    const pathKey = settings.find(([key, value]) => key?.endsWith('.path') && value === link.path)?.[0];
    const address = settings.find(([key]) => key === pathKey?.replace(/path$/, 'url'))?.[1];
    return address ? { ...link, url: resolveAddress(address, url) } : [];
  });
}

/** Someone else's repository must not get files of this machine into the package. Git has the same rule. */
export function requireAllowed({ url }: Submodule, parent: string): string {
  if (parseScmAddress(`git:${url}`) && (LOCAL.test(parent) || !LOCAL.test(url))) return url;
  throw new Problem('Its address is not that of a git server.', []);
}

/** Its folder in a checkout. A link on the way there could lead anywhere. */
export function placeOf({ path }: Submodule, checkout: string): string {
  const place = `${realpathSync(checkout)}/${path}`;
  if (ifPresent(() => realpathSync(place)) === place) return place;
  throw new Problem('Its path is not that of a folder in the repository.', []);
}
