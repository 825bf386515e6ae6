import type { Fields } from '../package/install-plan.js';
import type { Dialect, SourcePlan } from '../sources/plan.js';
import { escapeRegExp } from '../system/text.js';
import { scriptWord, tagValue } from './escape.js';
import type { Tags } from './preamble.js';

export const SPEC_DIALECT: Dialect = {
  word: scriptWord,
  source0: '%{SOURCE0}',
  applyPatch: (_patch, number) => `%patch -P ${number} -p1`,
};

/** Upstream's address, where Source0 is its own archive and the address is known. */
export function source0({ kind, file }: SourcePlan, { source, version }: Fields): string {
  if (kind !== 'upstream' || !source.value) return file;
  // rpm takes the file's name from the end of the address.
  const address = tagValue(source.value.endsWith(`/${file}`) ? source.value : `${source.value}#/${file}`);
  const inAddress = new RegExp(`(?<=[-_/]v?)${escapeRegExp(version.value)}(?!\\w|\\.\\d)`, 'g');
  return version.value.includes('.') ? address.replace(inAddress, '%{version}') : address;
}

export const patchTags = ({ patches }: SourcePlan): Tags => ({ Patch: patches.map(({ file }) => file) });

/** Says where an archive with no address of its own came from. */
export function sourceComment({ origin }: SourcePlan): Tags {
  const { origin: from, commit } = origin?.provenance ?? {};
  return { sourceComment: from && tagValue(`From ${from}${commit ? `, commit ${commit}` : ''}`) };
}
