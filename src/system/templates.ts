import { readdirSync, readFileSync } from 'node:fs';
import { templatePath } from './installation.js';

export function readTemplate(name: string): string {
  return readFileSync(templatePath(name), 'utf8');
}

/** Values arrive escaped for their target: Handlebars' own escaping suits only HTML. */
export async function renderTemplate(name: string, values: object): Promise<string> {
  const { default: handlebars } = await import('handlebars');
  for (const file of readdirSync(templatePath('partials'))) {
    handlebars.registerPartial(file.replace(/\.hbs$/, ''), readTemplate(`partials/${file}`));
  }
  return handlebars.compile(readTemplate(`${name}.hbs`), { noEscape: true, strict: true })(values);
}
