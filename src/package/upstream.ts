// What upstream says about a package: its POM, or else whatever the sources and the build's output offer.
import { basename } from 'node:path';
import { filesBelow } from '../git/tree.js';
import { ownPom } from '../java/jar.js';
import { licenseOfManifest, licenseOfPom, licenseOfText } from '../java/licenses.js';
import type { BuildContext } from '../java/pom-profiles.js';
import type { EffectivePom } from '../java/pom-reader.js';
import type { Dependency, License } from '../java/pom.js';
import { child, children, parseXml } from '../java/xml.js';
import { packageFolder } from '../project/layout.js';
import { splitReleaseName } from '../project/names.js';
import type { ProjectFiles } from '../project/project-files.js';
import { MAVEN_PROGRAM, recordedCalls } from '../recording/calls.js';
import type { Recording } from '../recording/recording.js';
import { decodeText } from '../system/encoding.js';
import { Problem } from '../system/errors.js';
import { parentOf } from '../system/paths.js';
import type { ProducedJar } from './produced.js';

/** What one source of knowledge says. The first to name a field decides it. */
export interface Statement {
  origin: string;
  groupId?: string;
  artifactId?: string;
  version?: string;
  title?: string;
  description?: string;
  url?: string;
  license?: string;
  /** Licence names that map to no SPDX identifier. */
  unknownLicenses?: string[];
  dependencies?: Dependency[];
}

export const LICENSE_FILE = /^((UN)?LICEN[SC]E|COPYING|COPYRIGHT|NOTICE)([._-][\w.-]+)?$/i;
export const DOC_FILE =
  /^(README|CHANGES|CHANGELOG|NEWS|AUTHORS|RELEASE[-_]?NOTES)(\.(md|txt|rst|adoc|markdown|html))?$/i;

/** Parents that thousands of unrelated projects share. What they say of themselves is not about the child. */
const COMMON_PARENT =
  /^(org\.apache:apache|org\.apache\.commons:commons-parent|org\.sonatype\.\w+:(oss|forge)-parent|org\.springframework\.boot:.*|org\.jboss:jboss-parent|net\.java:jvnet-parent|org\.eclipse\.ee4j:project|com\.google:google)$/;

const depthOf = (path: string): number => path.split('/').length;

function shallowest(files: ProjectFiles, name: string, fileName: RegExp): string | undefined {
  const found = filesBelow(files.tree, packageFolder(name)).filter(
    (path) =>
      fileName.test(basename(path)) && !/\/(test|it)s?\//.test(path.slice(packageFolder(name).length)),
  );
  return found.sort((left, right) => depthOf(left) - depthOf(right))[0];
}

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
      'Name another, or remove "pom" from gjp.json.',
    ]);
  }
  const built = recordedCalls(recording, MAVEN_PROGRAM).map(({ folder, args }) => {
    const file = args.find((_, at) => ['-f', '--file'].includes(args[at - 1] ?? '')) ?? '.';
    return `${folder}/${file.endsWith('.xml') ? file : `${file}/pom.xml`}`.replace(/\/\.?(?=\/)/g, '');
  });
  const [top] = built
    .filter((path) => files.tree.has(path))
    .sort((left, right) => depthOf(left) - depthOf(right));
  return top ?? shallowest(files, name, /^pom\.xml$|\.pom$/);
}

/** The -D and -P options that Maven was given, on the command line or in .mvn/maven.config. */
export async function buildContext(
  files: ProjectFiles,
  recording: Recording,
  pom?: string,
): Promise<BuildContext> {
  const config = pom === undefined ? undefined : await files.read(`${parentOf(pom)}/.mvn/maven.config`);
  const configured = config ? (await decodeText(config)).replace(/^#.*/gm, '').split(/\s+/) : [];
  const args = [...configured, ...recordedCalls(recording, MAVEN_PROGRAM).flatMap((call) => call.args)];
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

function licenseFields(licenses: License[]): Pick<Statement, 'license' | 'unknownLicenses'> {
  const license = licenseOfPom(licenses);
  return license ? { license } : { unknownLicenses: licenses.map(({ name, url }) => name ?? url ?? '') };
}

export function statementOfPom(pom: EffectivePom, origin = basename(pom.path)): Statement {
  const { groupId, artifactId, version, name: title, dependencies, inheritedFrom } = pom;
  const unlessCommon = (field: keyof typeof inheritedFrom, value?: string): string | undefined =>
    COMMON_PARENT.test(inheritedFrom[field] ?? '') ? undefined : value;
  return {
    origin,
    groupId,
    artifactId,
    version,
    title,
    description: unlessCommon('description', pom.description),
    url: unlessCommon('url', pom.url) ?? unlessCommon('scm', pom.scm.url),
    dependencies,
    ...licenseFields(pom.licenses),
  };
}

export async function statementOfIvy(files: ProjectFiles, name: string): Promise<Statement[]> {
  const path = shallowest(files, name, /^ivy\.xml$/);
  const bytes = path && (await files.read(path));
  if (!bytes) return [];
  const module = await parseXml(bytes, path);
  const info = child(module, 'info');
  const licenses = children(info)
    .filter((element) => element.name === 'license')
    .map(({ attributes }) => attributes);
  const dependencies = children(module, 'dependencies')
    .filter(
      (element) =>
        element.name === 'dependency' && !/^(test|provided|build)/.test(element.attributes.conf ?? ''),
    )
    .map(({ attributes: { org = '', name = '', rev } }) => ({
      groupId: org,
      artifactId: name,
      version: rev,
      exclusions: [],
    }));
  const description = child(info, 'description');
  const { organisation: groupId, module: artifactId, revision: version } = info?.attributes ?? {};
  return [
    {
      origin: 'ivy.xml',
      groupId,
      artifactId,
      version,
      description: description?.text,
      url: description?.attributes.homepage,
      dependencies,
      ...licenseFields(licenses),
    },
  ];
}

/** Gradle's scripts are programs; only plain assignments are read. The jar's name tells the rest. */
export async function statementOfGradle(files: ProjectFiles, name: string): Promise<Statement[]> {
  const path = shallowest(files, name, /^build\.gradle(\.kts)?$/);
  if (!path) return [];
  const script = await decodeText((await files.read(path)) ?? Buffer.alloc(0));
  const assigned = (field: string): string | undefined =>
    new RegExp(`^\\s{0,4}${field}\\s*=?\\s*(['"])([^$\\n]+?)\\1`, 'm').exec(script)?.[2];
  return [
    {
      origin: basename(path),
      groupId: assigned('group'),
      version: assigned('version'),
      description: assigned('description'),
    },
  ];
}

export function statementsOfJar({ path, jar }: ProducedJar): Statement[] {
  const origin = basename(path);
  const first = (...attributes: string[]): string | undefined =>
    attributes.map((attribute) => jar.manifest.get(attribute)).find(Boolean);
  const { groupId, artifactId, version } = ownPom(jar, origin) ?? {};

  return [
    { origin, groupId, artifactId, version },
    {
      origin,
      version:
        first('implementation-version', 'bundle-version', 'specification-version')?.split(' ')[0] ??
        splitReleaseName(origin).version,
      title: first('implementation-title', 'bundle-name', 'specification-title'),
      description: first('bundle-description'),
      url: first('implementation-url', 'bundle-docurl'),
      license: licenseOfManifest(jar.manifest),
    },
  ];
}

export async function statementsOfFolder(
  files: ProjectFiles,
  root: string,
  licenseFiles: string[],
): Promise<Statement[]> {
  const statements: Statement[] = [
    {
      origin: 'the folder name',
      version: depthOf(root) > 2 ? splitReleaseName(basename(root)).version : undefined,
    },
  ];
  // COPYING.LESSER amends COPYING, so it is asked first.
  for (const path of licenseFiles.toSorted(
    (left, right) => Number(/lesser/i.test(right)) - Number(/lesser/i.test(left)),
  )) {
    statements.push({
      origin: basename(path),
      license: licenseOfText(await decodeText((await files.read(path)) ?? Buffer.alloc(0))),
    });
  }
  return statements;
}

export function statementOfRelease(release?: string): Statement[] {
  return release === undefined ? [] : [{ origin: release, version: splitReleaseName(release).version }];
}
