import { readFileSync } from 'node:fs';
import { REPO } from './workspace';

export const readPage = (page: string) => readFileSync(`${REPO}/${page}`, 'utf8');

/** The text of each fenced block of that language. */
export function codeBlocks(page: string, language: string): string[] {
  const blocks = readPage(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'));
  return [...blocks].map(([, text]) => text);
}

/** What a page's `console` blocks say to type after `$ `, and what they show in answer. */
export function transcriptOf(page: string) {
  return codeBlocks(page, 'console')
    .flatMap((block) => block.split(/^\$ /m).slice(1))
    .map((exchange) => {
      const [command, ...shown] = exchange.trimEnd().split('\n');
      return { command, shown };
    });
}
