import type { ChangelogEntry } from '../project/state.js';
import { specChangelog } from './changelog.js';
import type { Distribution } from './distributions.js';

/** spec-cleaner's order, which the other distributions accept too. */
const TAG_ORDER = [
  'Name',
  'Version',
  'Release',
  'Summary',
  'License',
  'Group',
  'URL',
  'Source',
  'Patch',
  'BuildRequires',
  'Requires',
  'Requires(pre)',
  'Provides',
  'BuildArch',
  'ExclusiveArch',
  'AutoReqProv',
] as const;
const VALUE_COLUMN = 16;

export type Tags = Partial<Record<(typeof TAG_ORDER)[number], string | readonly string[]>> & {
  /** A comment line above Source0. */
  sourceComment?: string;
};

/** Values are spec text already. Sources count from 0 and patches from 1. */
export function preamble(tags: Tags): string[] {
  return TAG_ORDER.flatMap((tag) =>
    [tags[tag] ?? []]
      .flat()
      .filter(Boolean)
      .flatMap((value, index) => {
        const number = { Source: index, Patch: index + 1 }[tag as string] ?? '';
        const comment = tag === 'Source' && index === 0 ? tags.sourceComment : undefined;
        return [...(comment ? [`# ${comment}`] : []), `${`${tag}${number}:`.padEnd(VALUE_COLUMN)}${value}`];
      }),
  );
}

export function architectureTags(isNoarch: boolean, { hasJavaArches }: Distribution): Tags {
  return {
    BuildArch: isNoarch ? 'noarch' : undefined,
    ExclusiveArch: hasJavaArches ? `%{java_arches}${isNoarch ? ' noarch' : ''}` : undefined,
  };
}

export function changelogValues(entries: readonly ChangelogEntry[], { changelog }: Distribution): object {
  return {
    hasChangelog: changelog !== 'none',
    changelog: changelog === 'entries' ? specChangelog(entries) : [],
  };
}
