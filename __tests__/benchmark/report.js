// The rows of the benchmark's Markdown table.
const cells = (...texts) => console.log(`| ${texts.join(' | ')} |`);

export const row = (work, ours, against, result, target, isMet) =>
  cells(work, ours, against, result, target, isMet ? 'yes' : '**no**');

export const shown = (seconds) =>
  seconds < 1 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`;

/** A time that has no target. */
export const detail = (work, seconds, result = '') => cells(work, shown(seconds), '', result, '', '');

/** A time beside another. Without a `limit` for their ratio, it has no target. */
export function atMost(work, ours, [name, theirs], limit) {
  const compared = [work, shown(ours), `${name}, ${shown(theirs)}`, `${(ours / theirs).toFixed(2)} ×`];
  if (limit === undefined) cells(...compared, '', '');
  else row(...compared, `at most ${limit} ×`, ours <= theirs * limit);
}
