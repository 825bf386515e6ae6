// Puts shell variables in the place of parts of a command, quoted as each place needs.
import type { HereDoc, SyntaxNode } from 'unbash';
import { applyEdits, type Edit, nodesOf } from './bash-syntax.js';

export interface Replacement {
  start: number;
  end: number;
  variable: string;
}

const QUOTING: Partial<Record<SyntaxNode['type'], (variable: string) => string>> = {
  SingleQuoted: (variable) => `'"$${variable}"'`,
  AnsiCQuoted: (variable) => `'"$${variable}"$'`,
  DoubleQuoted: (variable) => `\${${variable}}`,
  HereDocBody: (variable) => `\${${variable}}`,
  Script: (variable) => `"$${variable}"`,
};

/** A quoted here-document expands nothing, so it becomes an unquoted one that says the same. */
function unquoted({ delimiter, body }: HereDoc): Edit[] {
  return [
    { start: delimiter!.pos, end: delimiter!.end, text: delimiter!.value },
    { start: body.pos, end: body.end, text: body.text.replace(/[$`\\]/g, '\\$&') },
  ];
}

export function replaceWithVariables(original: string, find: (text: string) => Replacement[]): string {
  if (find(original).length === 0) return original;
  const quotedDocuments = nodesOf(original).filter(
    (node): node is HereDoc =>
      node.type === 'HereDoc' && node.delimiter?.quoted === true && find(node.body.text).length > 0,
  );
  const text = applyEdits(original, quotedDocuments.flatMap(unquoted));
  const nodes = nodesOf(text).filter((node) => node.type in QUOTING);
  const edits = find(text).map(({ start, end, variable }) => {
    const innermost = nodes.findLast((node) => node.pos <= start && start < node.end);
    return { start, end, text: QUOTING[innermost?.type ?? 'Script']!(variable) };
  });
  return applyEdits(text, edits);
}

/** Replaces each match of a global pattern. */
export function replaceMatches(text: string, pattern: RegExp, variable: string): string {
  return replaceWithVariables(text, (searched) =>
    [...searched.matchAll(pattern)].map(({ index, 0: match }) => ({
      start: index,
      end: index + match.length,
      variable,
    })),
  );
}
