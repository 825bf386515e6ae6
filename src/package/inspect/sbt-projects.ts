// What an sbt build leaves in target/ about its projects. build.sbt is a program, so only sbt can say what it means.
import { basename } from 'node:path';
import { filesBelow } from '../../git/tree.js';
import { formatCoordinates } from '../../java/coordinates.js';
import type { Resolved } from '../../java/runtime-dependencies.js';
import { identifyArtifact } from '../../kit/layouts.js';
import { packageFolder } from '../../project/layout.js';
import type { ProjectFiles } from '../../project/project-files.js';
import type { Recording } from '../../recording/recording.js';
import { parentOf } from '../../system/paths.js';
import type { Located, ResolvedBuild } from './class-paths.js';
import { byDepth } from './source-search.js';

/** The folder of the project's jar, then the file in which `update` keeps what it resolved. */
const UPDATE_REPORT = /^(.*\/target(?:\/[^/]+)?)\/update\/update_cache[^/]*\/output$/;
/** The build definition is a project too. */
const BUILD_DEFINITION = /\/project\/target\//;

interface UpdateReport {
  configurations: {
    configuration: { name: string };
    modules: {
      module: { organization: string; name: string; revision: string };
      artifacts: [artifact: { extension: string; classifier?: string }, file: string][];
      evicted: boolean;
    }[];
  }[];
}

/** Its output is a folder such as target/scala-2.13. Of two versions of a library sbt takes the newer, unlike Maven. */
export interface SbtProject extends ResolvedBuild {
  /** What `makePom` wrote, if the build ran it. */
  pom?: string;
}

const keyOf = (library: Resolved): string => `${formatCoordinates(library)}:${library.classifier ?? ''}`;

function runtimeClassPath(report: UpdateReport, jars: Map<string, string>): Located[] {
  const runtime = report.configurations.find(({ configuration }) => configuration.name === 'runtime');
  return (runtime?.modules ?? [])
    .filter(({ evicted }) => !evicted)
    .flatMap(({ module: { organization, name, revision }, artifacts }) =>
      artifacts
        .filter(([{ extension }]) => extension === 'jar')
        .map(([{ classifier }, file]) => {
          const library = {
            groupId: organization,
            artifactId: name,
            version: revision,
            classifier: classifier || undefined,
          };
          return { ...library, source: jars.get(keyOf(library)) ?? jars.get(basename(file)) };
        }),
    );
}

/** The kit's jars by their coordinates or, for one that was downloaded from a plain address, by its name. */
function jarsInKit({ tree }: ProjectFiles): Map<string, string> {
  return new Map(
    filesBelow(tree, 'kit')
      .filter((path) => path.endsWith('.jar'))
      .map((path) => {
        const artifact = identifyArtifact(path, tree);
        return [artifact ? keyOf(artifact) : basename(path), path];
      }),
  );
}

/** The top project first. A build by another tool has none. */
export async function readSbtProjects(
  files: ProjectFiles,
  name: string,
  { produced }: Recording,
): Promise<SbtProject[]> {
  const folder = packageFolder(name);
  const paths = Object.keys(produced).map((path) => `${folder}/${path}`);
  const reports = paths.filter(
    (path) => UPDATE_REPORT.test(path) && !BUILD_DEFINITION.test(path.slice(folder.length)),
  );
  const jars = reports.length > 0 ? jarsInKit(files) : new Map<string, string>();
  const projects: SbtProject[] = [];
  for (const path of reports.sort(byDepth)) {
    const output = UPDATE_REPORT.exec(path)![1]!;
    const report = await files.store.read(produced[path.slice(folder.length + 1)]!);
    projects.push({
      output,
      pom: paths.find((file) => parentOf(file) === output && file.endsWith('.pom')),
      classPath: runtimeClassPath(JSON.parse(report.toString()) as UpdateReport, jars),
    });
  }
  return projects;
}
