// The distributions' names for a JDK, such as %{_jvmdir}/java-17-openjdk, which this machine may not use.
import { symlinkSync } from 'node:fs';
import { majorVersion } from '../java/jdk.js';
import { isFolder, remove } from '../system/files.js';

/** %{_jvmdir} in the sandbox. Where the machine has neither usual folder, one is added to /usr/share. */
export function jvmFolder(): string {
  return ['/usr/lib/jvm', '/usr/lib64/jvm'].find(isFolder) ?? '/usr/share/jvm';
}

export function distributionNames(release: number): string[] {
  const version = release <= 8 ? `1.${release}.0` : release;
  return ['java', 'jre'].flatMap((kind) => [`${kind}-${version}-openjdk`, `${kind}-${version}`]);
}

/** The Java releases whose folders a spec names. */
export function releasesNamedIn(spec: string): number[] {
  const matches = [...spec.matchAll(/\/(?:java|jre)-(1\.\d\.0|\d+)\b/g)];
  return [...new Set(matches.map(([, version]) => majorVersion(version!)))];
}

/** In `view`, which the sandbox shows as %{_jvmdir}, makes a release's names point to `home`. */
export function linkRelease(view: string, release: number, home: string): void {
  for (const name of distributionNames(release)) {
    if (`${jvmFolder()}/${name}` === home) continue;
    remove(`${view}/${name}`);
    symlinkSync(home, `${view}/${name}`);
  }
}
