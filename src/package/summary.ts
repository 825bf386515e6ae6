import { oneLine, wrap } from '../system/text.js';

/** rpmlint's limit, for summaries and description lines. */
export const LONGEST_LINE = 79;

/** One line as rpmlint wants it: short, capitalised, with no full stop. */
export function toSummary(text: string): string {
  const [sentence = ''] = oneLine(text).split(/(?<=[\p{Ll})]{2})\. (?=\p{Lu})/u);
  const [fitting = ''] = wrap(sentence, LONGEST_LINE);
  const isCut = fitting.length < sentence.length;
  const whole = isCut
    ? fitting
        .replace(/(?<=.{40})[,;:] [^,;:]*$/, '')
        .replace(/( (a|an|and|the|of|to|for|in|on|or|with|that|which|by|is|are|as))+$/, '')
    : fitting;
  const summary = [...whole]
    .slice(0, LONGEST_LINE)
    .join('')
    .replace(/[\s.,;:\\]+$/, '');
  return summary.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}
