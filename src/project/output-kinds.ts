// The kinds of file that are generated, and how state.json names each.

export const PACKAGE_OUTPUTS = ['script', 'archive', 'spec'] as const;
export const KIT_OUTPUTS = ['kit-archive', 'kit-spec'] as const;
export type OutputKind = (typeof PACKAGE_OUTPUTS)[number] | (typeof KIT_OUTPUTS)[number];

/** Stands for the digest of a file that has not reached output/, so that it never passes for up to date. */
export const IN_CONFLICT = 'conflict';

export const recordKey = (name: string, kind: OutputKind): string => `${name}/${kind}`;
