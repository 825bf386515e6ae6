import { writeFileSync } from 'node:fs';
import { type Project, RESULTS } from '../project/layout.js';
import { readState } from '../project/state.js';
import { requireRecording } from '../recording/recording.js';
import { nameFromBytes } from '../system/byte-names.js';
import { Problem } from '../system/errors.js';
import { makeFolder, readIfPresent } from '../system/files.js';
import { requireIsolation } from '../system/isolation.js';
import { shellQuote } from '../system/text.js';
import type { Work } from '../system/work.js';
import { unpackKitLines, unpackPackageLines } from './builders.js';
import { Sandbox } from './sandbox.js';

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
  const sandbox = new Sandbox(project);
  const read = new Set<string>();
  try {
    const kitSources = sandbox.receive(project, kitName);
    for (const name of names) {
      work.progress({ label: `Finding the kit files that ${name} uses` });
      sandbox.useRecordedJdk(await requireRecording(project, name));
      const logFile = `${makeFolder(project.path(RESULTS, name))}/prune.log`;
      writeFileSync(logFile, '');
      const [buildRoot, list] = [makeFolder(sandbox.path('top', name)), sandbox.path('read')];
      const lines = [
        `cd ${shellQuote(buildRoot)}`,
        'mkdir kit',
        'mount -t tmpfs -o strictatime kit kit',
        `(cd kit; ${unpackKitLines(state, kitSources).join('; ')})`,
        'find kit -type f -exec touch -a -d 2000-01-01 {} +',
        ...unpackPackageLines(state, name, sandbox.receive(project, name)),
        `bash src/${name}/build.sh`,
        `find kit -type f -newerat 2001-01-01 -print0 >${shellQuote(list)}`,
      ];
      const { status } = await sandbox.run(['bash', '-ec', lines.join('\n')], logFile, work, {
        asRoot: true,
      });
      if (status !== 0)
        throw new Problem(
          `${name} does not build offline, so there is no way to tell which kit files it needs.`,
          ['`gjp verify` says why.'],
        );
      for (const path of nameFromBytes(readIfPresent(list)!).split('\0')) read.add(path);
    }
    return read;
  } finally {
    sandbox.close();
  }
}
