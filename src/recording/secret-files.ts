import { readFileSync } from 'node:fs';
import { hashObject } from '../git/object-format.js';
import type { Refuse } from '../git/scan.js';
import type { Tree } from '../git/tree.js';
import { mavenPasswords } from '../java/maven-settings.js';
import { isInSourcesOrKit, type Project } from '../project/layout.js';
import { onDisk } from '../system/byte-names.js';
import { isDistinctive } from './secret-commands.js';

const LARGEST_SEARCHED = 4e6;
const DOWNLOADED = /^kit\/.*\.(jar|pom|module|sha1|md5)$/;

/** Keeps out of git the files into which a dry run wrote a secret: test reports, for one, list every -D option. */
export async function secretFileFilter(project: Project, started: Tree, typed: string[]): Promise<Refuse> {
  // Settings that cannot be read have given Maven no password either.
  const configured = await mavenPasswords().catch(() => []);
  const secrets = [...typed, ...configured].filter(isDistinctive);
  return (path, size) => {
    if (secrets.length === 0 || size === undefined || size > LARGEST_SEARCHED) return false;
    if (!isInSourcesOrKit(path) || DOWNLOADED.test(path)) return false;
    const content = readFileSync(onDisk(project.path(path)));
    return (
      secrets.some((secret) => content.includes(secret)) &&
      hashObject('blob', content) !== started.get(path)?.oid
    );
  };
}
