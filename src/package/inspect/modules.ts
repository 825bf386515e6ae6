// The POMs that the dry run built, as Maven read them.
import { consumerPomPath, writeConsumerPom } from '../../java/consumer-pom.js';
import { type ArtifactName, coordinatesIn, formatCoordinates } from '../../java/coordinates.js';
import type { BuildContext } from '../../java/pom-profiles.js';
import { interpolator } from '../../java/pom-properties.js';
import type { EffectivePom, PomReader } from '../../java/pom-reader.js';
import { type Dependency, isInferring, type Pom, toPom } from '../../java/pom.js';
import { directDependencies } from '../../java/runtime-dependencies.js';
import { parseXml } from '../../java/xml.js';
import { packageFolder } from '../../project/layout.js';
import type { ProjectFiles } from '../../project/project-files.js';
import { MAVEN_PROGRAM, recordedCalls } from '../../recording/calls.js';
import type { Recording } from '../../recording/recording.js';
import { decodeText } from '../../system/encoding.js';
import { Problem } from '../../system/errors.js';
import { parentOf } from '../../system/paths.js';
import type { Library, Module } from '../inspection.js';
import { byDepth, shallowestFile } from './source-search.js';

const REDUCED_POM = 'dependency-reduced-pom.xml';

/** The POM that the dry run built, or else the one nearest to the top. */
export function findPom(
  files: ProjectFiles,
  name: string,
  recording: Recording,
  chosen?: string,
): string | undefined {
  if (chosen !== undefined) {
    const path = `${packageFolder(name)}/${chosen}`;
    if (files.tree.has(path)) return path;
    throw new Problem(`The POM chosen for ${name}, ${path}, does not exist.`, [
      'Give the path of another POM, or remove "pom" from gjp.json.',
    ]);
  }
  const built = recordedCalls(recording, MAVEN_PROGRAM).map(({ folder, args }) => {
    const file = args.find((_, at) => ['-f', '--file'].includes(args[at - 1] ?? '')) ?? '.';
    return `${folder}/${file.endsWith('.xml') ? file : `${file}/pom.xml`}`.replace(/\/\.?(?=\/)/g, '');
  });
  const [top] = built.filter((path) => files.tree.has(path)).sort(byDepth);
  return top ?? shallowestFile(files, name, /^pom\.xml$|\.pom$/);
}

/** The -D and -P options that Maven was given, on the command line or by the files in .mvn. */
export async function buildContext(
  files: ProjectFiles,
  recording: Recording,
  pom?: string,
): Promise<BuildContext> {
  const settingsIn = async (file: string): Promise<string> => {
    const bytes = pom === undefined ? undefined : await files.read(`${parentOf(pom)}/.mvn/${file}`);
    return bytes ? (await decodeText(bytes)).replace(/^#.*/gm, '') : '';
  };
  const userProperties = (await settingsIn('maven-user.properties')).matchAll(/^\s*([\w.-]+)\s*[=:](.*)/gm);
  const args = [
    ...[...userProperties].map(([, key, value]) => `-D${key}=${value!.trim()}`),
    ...(await settingsIn('maven.config')).split(/\s+/),
    ...recordedCalls(recording, MAVEN_PROGRAM).flatMap((call) => call.args),
  ];
  const valuesOf = (short: string, long: string): string[] =>
    args.flatMap((arg, at) => {
      if (arg === short || arg === long) return args[at + 1] ?? [];
      return [short, `${long}=`].flatMap((prefix) =>
        arg.startsWith(prefix) ? arg.slice(prefix.length) : [],
      );
    });
  const definitions = valuesOf('-D', '--define').map((definition) =>
    /^([^=]*)(?:=(.*))?$/s.exec(definition)!,
  );
  return {
    properties: new Map(definitions.map(([, key, value]) => [key!, value ?? 'true'])),
    profiles: valuesOf('-P', '--activate-profiles').flatMap((list) => list.split(',')),
    javaVersion: recording.javaVersion,
  };
}

/** One of Maven's own conventions: the name of the jar is finalName, or else ARTIFACT-VERSION. */
const artifactStemOf = (pom: EffectivePom): string => pom.finalName ?? `${pom.artifactId}-${pom.version}`;

async function readReducedPom(
  { store }: ProjectFiles,
  pom: EffectivePom,
  blobOf: (path: string) => string | undefined,
): Promise<Module['reducedPom']> {
  const folder = parentOf(pom.path);
  const path = ['', '/target'].map((below) => `${folder}${below}/${REDUCED_POM}`).find(blobOf);
  // The plugin also writes one where it leaves the module's own jar alone.
  if (!path || !blobOf(`${folder}/target/original-${artifactStemOf(pom)}.jar`)) return undefined;
  const { dependencies } = toPom(await parseXml(await store.read(blobOf(path)!), path), path);
  const isKept = ({ artifactId }: Dependency): boolean =>
    dependencies.some((kept) => kept.artifactId === artifactId);
  const shaded = pom.dependencies.filter((dependency) => !isKept(dependency));
  return { path, shaded: shaded.map(({ groupId, artifactId }) => ({ groupId, artifactId })) };
}

function declaredIn(own: Pom, pom: EffectivePom): Module['declared'] {
  const isDeclared = (list: 'plugins' | 'dependencies', { artifactId }: ArtifactName): boolean =>
    [own, ...own.profiles].some((section) =>
      section[list].some((entry) => entry.artifactId === artifactId || entry.artifactId.includes('${')),
    );
  return {
    plugins: pom.plugins
      .filter((plugin) => isDeclared('plugins', plugin))
      .map(({ groupId, artifactId }) => ({ groupId, artifactId })),
    dependencies: [
      ...pom.dependencies.filter((dependency) => isDeclared('dependencies', dependency)),
      ...own.managed.filter(({ scope }) => scope === 'import'),
    ],
  };
}

function coordinateProperties(own: Pom, pom: EffectivePom, context: BuildContext): Record<string, string> {
  const written = [own, own.parent ?? []].flat().map(formatCoordinates).join();
  const properties = written.match(/\$\{[^${}]+\}/g) ?? [];
  const valueOf = interpolator(pom, context, pom.path);
  return Object.fromEntries(properties.map((property) => [property, valueOf(property)]));
}

export interface ModuleSources {
  files: ProjectFiles;
  reader: PomReader;
  context: BuildContext;
  /** The git blob of a produced file. */
  blobOf: (path: string) => string | undefined;
  /** The POMs that the build produced. */
  producedPoms: string[];
}

async function findConsumerPom(
  own: Pom,
  pom: EffectivePom,
  reducedPom: Module['reducedPom'],
  { files, blobOf, producedPoms }: ModuleSources,
): Promise<Module['consumerPom']> {
  // Maven's own still names the dependencies that were shaded into the jar.
  const path = reducedPom
    ? undefined
    : producedPoms.find((each) => each.endsWith(`/${consumerPomPath(pom)}`));
  if (path !== undefined) return { path };
  if (!own.isInferring) return undefined;
  const bytes = reducedPom ? await files.store.read(blobOf(reducedPom.path)!) : await files.read(pom.path);
  const written = await parseXml(bytes!, reducedPom?.path ?? pom.path);
  return isInferring(written) ? { text: writeConsumerPom(written, own) } : undefined;
}

export async function inspectModule(
  pom: EffectivePom,
  classPath: Library[],
  sources: ModuleSources,
): Promise<Module> {
  const { files, reader, context, blobOf } = sources;
  const own = (await reader.parse(pom.path))!;
  const reducedPom = await readReducedPom(files, pom, blobOf);
  const { path, packaging, modules, parent, plugins, unresolved } = pom;
  return {
    ...coordinatesIn(pom),
    path,
    packaging,
    artifactStem: artifactStemOf(pom),
    skipsInstall: pom.skipsInstall === 'true',
    skipsDeploy: pom.skipsDeploy === 'true',
    modules,
    parent: parent && { groupId: parent.groupId, artifactId: parent.artifactId },
    dependencies: await directDependencies(reader, pom),
    plugins: plugins.filter(({ programs }) => programs.length > 0),
    declared: declaredIn(own, pom),
    coordinateProperties: coordinateProperties(own, pom, context),
    classPath,
    reducedPom,
    consumerPom: await findConsumerPom(own, pom, reducedPom, sources),
    unresolved,
  };
}
