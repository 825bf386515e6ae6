// How a package's sources travel to the build farm, and become src/NAME again there.
import type { Tree } from '../git/tree.js';
import { packageFolder, type Project } from '../project/layout.js';
import { listSome } from '../system/text.js';
import { type Differences, findDifferences } from './edits.js';
import { findOrigin, type Origin, type Patch, requireNoUpdate } from './origin.js';

export interface SourcePlan {
  /**
   * What Source0 holds: upstream's own archive; upstream's files, packed by us; or, where edits are
   * in no patch, the sources as they are now, so that nothing is left out.
   */
  kind: 'upstream' | 'pristine' | 'as-is';
  file: string;
  origin?: Origin;
  patches: Patch[];
  adjustments: Pick<Differences, 'linksToKit' | 'removedBinaries' | 'emptyFolders'>;
  notes: string[];
}

export async function planSources(project: Project, tree: Tree, name: string): Promise<SourcePlan> {
  const origin = await findOrigin(project, name);
  requireNoUpdate(name, origin);
  const packed = `${name}.tar.xz`;
  const differences = origin && findDifferences(project, tree, name, origin);
  if (differences && differences.edits.length === 0) {
    return {
      kind: origin.archive ? 'upstream' : 'pristine',
      file: origin.archive?.file ?? packed,
      origin,
      patches: origin.patches,
      adjustments: differences,
      notes: [],
    };
  }
  const instead = `So that the RPM builds what is in ${packageFolder(name)}, those sources are shipped as they are, not upstream's with patches.`;
  const { edits = [] } = differences ?? {};
  const notes = [
    ...(edits.length > 0
      ? [
          `No patch holds the edits to ${listSome(edits.map(({ path }) => path))}. ${instead} Keep them with \`gjp patch MESSAGE\`.`,
        ]
      : []),
  ];
  return {
    kind: 'as-is',
    file: packed,
    patches: [],
    adjustments: { linksToKit: [], removedBinaries: [], emptyFolders: [] },
    notes,
  };
}

/** How the lines are spelled: for a spec, or for a plain shell. */
export interface Dialect {
  word: (path: string) => string;
  source0: string;
  applyPatch(patch: Patch, number: number): string;
}

const within = (folder: string, path: string): string => [folder, path].filter(Boolean).join('/') || '.';

export function unpackLines(
  { kind, origin }: SourcePlan,
  folder: string,
  { word, source0 }: Dialect,
): string[] {
  const archive = kind === 'upstream' ? origin?.archive : undefined;
  const into = word(within(folder, archive?.into ?? ''));
  // unzip only warns of backslashes, but says so with status 1.
  const unzip = `LC_ALL=C.UTF-8 unzip -qo ${source0} -d ${into}${archive?.hasBackslashes ? ' || [ $? = 1 ]' : ''}`;
  return [
    `mkdir -p ${into}`,
    archive?.format === 'zip' ? unzip : `tar -xf ${source0} -C ${into}`,
    ...(archive ? [`chmod -R u+rwX ${into}`] : []),
  ];
}

/** What follows unpacking. `folder` is where the package's sources are, from the current one. */
export function patchingLines(
  { kind, origin, patches, adjustments }: SourcePlan,
  folder: string,
  dialect: Dialect,
): string[] {
  const at = (path: string): string => dialect.word(within(folder, path).replace(/^-/, './-'));
  const archive = kind === 'upstream' ? origin?.archive : undefined;
  const bases = patches.map(({ base }) => base);
  return [
    ...(archive?.scripts ?? []).map((path) => `chmod +x ${at(within(archive!.into, path))}`),
    ...patches.flatMap((patch, index) => [
      ...(bases[index - 1] === patch.base ? [] : [`cd ${at(patch.base)}`]),
      dialect.applyPatch(patch, index + 1),
      ...(bases[index + 1] === patch.base ? [] : ['cd -']),
    ]),
    ...adjustments.removedBinaries.map((path) => `rm ${at(path)}`),
    ...adjustments.linksToKit.map(({ path, target }) => `ln -sfn ${dialect.word(target)} ${at(path)}`),
    ...adjustments.emptyFolders.map((path) => `mkdir -p ${at(path)}`),
  ];
}

const UNPACKERS = { tar: [], 'tar.gz': [], 'tar.xz': ['xz'], 'tar.bz2': ['bzip2'], zip: ['unzip'] };

export function unpackers({ kind, origin }: SourcePlan): string[] {
  return UNPACKERS[kind === 'upstream' ? origin!.archive!.format : 'tar.xz'];
}
