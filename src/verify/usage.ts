import { writeFileSync } from 'node:fs';
import { Problem } from '../errors.js';
import { type Project, RESULTS } from '../project/layout.js';
import { readState } from '../project/state.js';
import { nameFromBytes } from '../system/byte-names.js';
import { makeFolder, readIfPresent } from '../system/files.js';
import { requireIsolation } from '../system/isolation.js';
import { shellQuote } from '../system/text.js';
import type { Work } from '../work.js';
import { unpackKitLines, unpackPackageLines } from './builders.js';
import { Farm } from './farm.js';

/**
 * Rebuilds each package and returns the kit's files that were read, by their access times.
 * The kit lies in memory for that, since disks are often mounted so as to keep none.
 */
export async function filesReadByBuilds(
  project: Project,
  kitName: string,
  names: string[],
  work: Work,
): Promise<Set<string>> {
  await requireIsolation();
  const state = await readState(project);
  const farm = new Farm(project);
  const read = new Set<string>();
  try {
    const kitSources = farm.receive(project, kitName);
    for (const name of names) {
      work.progress({ label: `Watching what ${name} reads` });
      const logFile = `${makeFolder(project.path(RESULTS, name))}/prune.log`;
      writeFileSync(logFile, '');
      const [buildRoot, list] = [makeFolder(farm.path('top', name)), farm.path('read')];
      const lines = [
        `cd ${shellQuote(buildRoot)}`,
        'mkdir kit',
        'mount -t tmpfs -o strictatime kit kit',
        `(cd kit; ${unpackKitLines(state, kitSources).join('; ')})`,
        'find kit -type f -exec touch -a -d 2000-01-01 {} +',
        ...unpackPackageLines(state, name, farm.receive(project, name)),
        `bash src/${name}/build.sh`,
        `find kit -type f -newerat 2001-01-01 -print0 >${shellQuote(list)}`,
      ];
      const { status } = await farm.run(['bash', '-ec', lines.join('\n')], logFile, work, { asRoot: true });
      if (status !== 0)
        throw new Problem(`${name} does not build offline, so what it needs cannot be told.`, [
          '`gjp verify` says why.',
        ]);
      for (const path of nameFromBytes(readIfPresent(list)!).split('\0')) read.add(path);
    }
    return read;
  } finally {
    farm.close();
  }
}
