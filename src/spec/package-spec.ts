// Spells a package model in one distribution's terms.
import { basename, relative } from 'node:path';
import { NATIVE_FOLDER } from '../package/contents.js';
import type { PackageModel } from '../package/model.js';
import { type Launcher, type Part, partName } from '../package/parts.js';
import { packageFolder } from '../project/layout.js';
import type { ChangelogEntry } from '../project/state.js';
import { patchingLines, type SourcePlan, unpackers, unpackLines } from '../sources/plan.js';
import { parentOf } from '../system/paths.js';
import { renderTemplate } from '../system/templates.js';
import { shellQuote } from '../system/text.js';
import { type Distribution, javaDependency } from './distributions.js';
import { descriptionLines, scriptWord, tagValue } from './escape.js';
import { architectureTags, changelogValues, preamble, type Tags } from './preamble.js';
import { patchTags, source0, SPEC_DIALECT } from './sources.js';

export interface SpecContext {
  distribution: Distribution;
  kit: { name: string; version: number };
  sources: SourcePlan;
  changelog: ChangelogEntry[];
}

export interface RenderedSpec {
  spec: string;
  /** Further Sources, by file name. */
  attachments: Record<string, string>;
}

const METADATA_FOLDER = '%{_datadir}/maven-metadata';
const FIRST_ATTACHMENT = 2;

/** The folders below the system's own that hold a path; a package must own them. */
function ownFolders(path: string): string[] {
  const folder = parentOf(path);
  return folder.includes('/') && folder !== METADATA_FOLDER ? [...ownFolders(folder), folder] : [];
}

function linkLine({ path, target }: Part['links'][number]): string {
  const sharesTop = path.split('/')[0] === target.split('/')[0];
  return sharesTop
    ? `ln -s ${relative(parentOf(path), target)} %{buildroot}${path}`
    : `ln -sr %{buildroot}${target} %{buildroot}${path}`;
}

function launcherValues(launcher: Launcher, { parts }: PackageModel): object {
  const hasNatives = parts.some(({ files }) => files.some(({ target }) => target.startsWith(NATIVE_FOLDER)));
  const [firstJar, ...otherJars] = launcher.classPath;
  return {
    program: launcher.program,
    mainClass: shellQuote(launcher.mainClass),
    javaOptions: launcher.javaOptions,
    firstJar,
    otherJars,
    systemJars: launcher.systemJars.join(' '),
    nativeFolder: hasNatives && NATIVE_FOLDER,
  };
}

function runtimeRequires({ java, requires, launchers }: Part, distribution: Distribution): string[] {
  const runtime = java
    ? [javaDependency(java.needsDesktop ? 'java' : 'java-headless', java.version, distribution)]
    : [];
  const resolver = launchers.some(({ systemJars }) => systemJars.length > 0) ? ['/usr/bin/xmvn-resolve'] : [];
  return [...requires, ...runtime, distribution.filesystem, ...resolver].sort();
}

export function identityTags(
  { facts: { name, fields }, license }: PackageModel,
  distribution: Distribution,
): Tags {
  return {
    Name: name,
    Version: fields.version.value,
    Release: distribution.release,
    Summary: tagValue(fields.summary.value),
    License: tagValue(license),
    Group: distribution.groups?.library,
    URL: tagValue(fields.url.value),
  };
}

export function subpackageValues(suffix: string, tags: Tags, distribution: Distribution): object {
  const isJavadoc = suffix === 'javadoc';
  return {
    suffix,
    preamble: preamble({
      Summary: isJavadoc ? 'API documentation for %{name}' : `The ${suffix} module of %{name}`,
      Group: distribution.groups?.[isJavadoc ? 'javadoc' : 'library'],
      ...tags,
    }),
    description: isJavadoc
      ? 'This package holds the Javadoc pages that describe the API of\n%{name}.'
      : `This package holds the ${suffix} module of the Java project\n%{name}.`,
  };
}

export async function renderPackageSpec(
  model: PackageModel,
  { distribution, kit, sources, changelog }: SpecContext,
): Promise<RenderedSpec> {
  const { facts, parts, javadoc, isNoarch } = model;
  const { name, fields, licenseFiles, docFiles } = facts;
  const described = parts.filter(({ metadata }) => metadata);
  const attachmentName = ({ suffix }: Part): string => `${partName(suffix)}-metadata.xml`;
  const metadataPath = ({ suffix }: Part): string => `${METADATA_FOLDER}/${partName(suffix)}.xml`;
  const relations = (part: Part): Tags => ({
    Requires: runtimeRequires(part, distribution),
    Provides: part.provides,
  });
  const licenseLines =
    licenseFiles.length > 0 ? [`%license ${licenseFiles.map((path) => basename(path)).join(' ')}`] : [];

  function fileList(part: Part): string[] {
    const paths = [
      ...part.launchers.map(({ program }) => `%{_bindir}/${program}`),
      ...part.files.map(({ target }) => target),
      ...part.links.map(({ path }) => path),
      ...(part.metadata ? [metadataPath(part)] : []),
    ];
    const docs =
      part.suffix === '' && docFiles.length > 0
        ? [`%doc ${docFiles.map((path) => basename(path)).join(' ')}`]
        : [];
    return [
      ...licenseLines,
      ...docs,
      ...[...new Set(paths.flatMap(ownFolders))].map((folder) => `%dir ${folder}`),
      ...paths,
    ];
  }

  const withClassPath = model.artifacts.filter(
    ({ jar, extension }) => extension === 'jar' && jar?.manifest.has('class-path'),
  );
  const stripped = facts.choices.stripClassPath ? withClassPath.map(({ target }) => target) : [];
  const links = parts.flatMap((part) => part.links);
  const filled = new Set(parts.flatMap(({ files }) => files.map(({ target }) => parentOf(target))));
  const emptyFolders = [
    ...links.map(({ path }) => parentOf(path)).filter((folder) => !filled.has(folder)),
    ...javadoc.map(({ target }) => parentOf(target)),
    ...(described.length > 0 ? [METADATA_FOLDER] : []),
    ...(parts.some(({ launchers }) => launchers.length > 0) ? ['%{_bindir}'] : []),
  ];
  const spec = await renderTemplate('package.spec', {
    name,
    kitName: kit.name,
    isNoarch,
    preamble: preamble({
      ...identityTags(model, distribution),
      Source: [source0(sources), 'build.sh', ...described.map(attachmentName)],
      ...patchTags(sources),
      BuildRequires: [
        ...new Set([
          `${kit.name} >= ${kit.version}`,
          javaDependency('java-devel', model.jdkVersion, distribution),
          distribution.filesystem,
          ...unpackers(sources),
          ...(stripped.length > 0 ? ['zip', 'unzip'] : []),
          ...model.buildRequires,
        ]),
      ].sort(),
      ...relations(parts[0]!),
      ...architectureTags(isNoarch, distribution),
    }),
    description: descriptionLines(fields.description.value),
    subpackages: [
      ...parts.slice(1).map((part) => subpackageValues(part.suffix, relations(part), distribution)),
      ...(javadoc.length > 0
        ? [
            subpackageValues(
              'javadoc',
              { Requires: distribution.filesystem, BuildArch: 'noarch' },
              distribution,
            ),
          ]
        : []),
    ],
    prep: [
      ...unpackLines(sources, packageFolder(name), SPEC_DIALECT),
      ...patchingLines(sources, packageFolder(name), SPEC_DIALECT),
    ],
    stripped,
    documents: [...licenseFiles, ...docFiles].map(scriptWord),
    folders: [...new Set(emptyFolders)],
    installs: parts
      .flatMap(({ files }) => files)
      .map((file) => ({ ...file, source: scriptWord(file.source) })),
    links: links.map(linkLine),
    metadata: described.map((part, index) => ({
      number: FIRST_ATTACHMENT + index,
      target: metadataPath(part),
      macros: [
        ...new Set(
          [...part.metadata!.matchAll(/@(\w+)@/g)].map(([, macro]) => `-e 's|@${macro}@|%{${macro}}|g'`),
        ),
      ].join(' '),
    })),
    launchers: parts.flatMap(({ launchers }) => launchers).map((launcher) => launcherValues(launcher, model)),
    javadoc: javadoc.map(({ source, target }) => ({ source: scriptWord(source), target })),
    fileLists: [
      ...parts.map((part) => ({ heading: `%files ${part.suffix}`.trim(), lines: fileList(part) })),
      ...(javadoc.length > 0
        ? [{ heading: '%files javadoc', lines: [...licenseLines, '%{_javadocdir}/%{name}'] }]
        : []),
    ],
    ...changelogValues(changelog, distribution),
  });
  return {
    spec,
    attachments: Object.fromEntries(
      described.map((part) => [attachmentName(part).replace('%{name}', name), part.metadata!]),
    ),
  };
}
