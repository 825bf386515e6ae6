import type { Dialect, SourcePlan } from '../sources/plan.js';
import { scriptWord, tagValue } from './escape.js';
import type { Tags } from './preamble.js';

export const SPEC_DIALECT: Dialect = {
  word: scriptWord,
  source0: '%{SOURCE0}',
  applyPatch: (_patch, number) => `%patch -P ${number} -p1`,
};

export function source0({ kind, file, origin }: SourcePlan): string {
  const url = kind === 'upstream' ? origin?.archive?.url : undefined;
  // rpm takes the file's name from the end of the address.
  return url === undefined ? file : tagValue(url.endsWith(`/${file}`) ? url : `${url}#/${file}`);
}

export const patchTags = ({ patches }: SourcePlan): Tags => ({ Patch: patches.map(({ file }) => file) });
