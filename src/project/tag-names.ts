/** A series of tags is `gjp_SERIES_1`, `gjp_SERIES_2`, ..., named as gjp names them. */
export const SERIES = {
  init: 'init',
  started: 'dry_run_started',
  changed: 'dry_run_changed',
  finished: 'dry_run_finished',
  kitArchive: 'archive_kit',
  kitSpec: 'generate_kit_spec',
  spec: (name: string): string => `generate_${name}_spec`,
  script: (name: string): string => `generate_${name}_build_script`,
} as const;

export function tagName(series: string, number: number): string {
  return `gjp_${series}_${number}`;
}

/** 0 for a tag of another series. */
export function numberIn(series: string, tag: string): number {
  const prefix = `gjp_${series}_`;
  const suffix = tag.startsWith(prefix) ? tag.slice(prefix.length) : '';
  return /^\d+$/.test(suffix) ? Number(suffix) : 0;
}
