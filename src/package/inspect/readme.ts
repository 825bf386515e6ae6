// The paragraph with which a README says what the software is.
import { oneLine } from '../../system/text.js';

/** Headings, lists, tables, quotes, code, directives, and lines that only hold a badge or a link's address. */
const NOT_PROSE = /^(\s{4}|\t|\s*([#=>|:[!<*+-]|\.\. |\d+\. |```|image:))/;
const UNDERLINED_HEADING = /^.+\n[=~*-]{3,}[ \t]*$/gm;
const BOILERPLATE =
  /licen[cs]ed (to|under)|(released|distributed) under|copyright|this (file|directory|folder|document|guide|branch)|^(you|(also )?see|please|note|warning|welcome|to build|for (more|further|details|an?)\b|thank)|:$/i;
const FEWEST_WORDS = 4;
/** Further down, a README speaks of building and contributing. */
const PARAGRAPHS_READ = 3;

function withoutMarkup(text: string): string {
  return text
    .replace(/\[?!\[[^\]]*\][([][^)\]]*[)\]](\][([][^)\]]*[)\]])?/g, '')
    .replace(/\[([^\]]+)\](\([^)]*\)|\[[^\]]*\])/g, '$1')
    .replace(/(?:link:|https?:\/\/)\S+\[([^\]]+)\]/g, '$1')
    .replace(/<\/?(a|b|i|em|strong|code|br|p)\b[^>]*>/gi, '')
    .replace(/(?<!\w)(\*\*|__|[*_`])(?=\S)(.+?)\1(?!\w)/g, '$2');
}

export function introductionOf(readme: string): string | undefined {
  const paragraphs = readme
    .replace(/<!--[^]*?-->|^```[^]*?^```/gm, '')
    .replace(UNDERLINED_HEADING, '')
    .replace(/^[#=]+ .*/gm, '')
    .split(/\n\s*\n/)
    .map((paragraph) => withoutMarkup(paragraph).replace(/^\s*\n/, ''))
    .filter((paragraph) => !NOT_PROSE.test(paragraph))
    .map(oneLine)
    .filter((paragraph) => paragraph.split(' ').length >= FEWEST_WORDS);
  return paragraphs.slice(0, PARAGRAPHS_READ).find((paragraph) => !BOILERPLATE.test(paragraph));
}
