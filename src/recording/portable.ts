import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import type { HereDoc, SyntaxNode } from 'unbash';
import { isWithin } from '../system/files.js';
import { escapeRegExp, inDoubleQuotes } from '../system/text.js';
import { TOOLS } from '../tools/tools.js';
import { applyEdits, type Edit, nodesOf, simpleCommands, withoutFinalExit } from './bash-syntax.js';

const QUOTING: Partial<Record<SyntaxNode['type'], (variable: string) => string>> = {
  SingleQuoted: (variable) => `'"$${variable}"'`,
  AnsiCQuoted: (variable) => `'"$${variable}"$'`,
  DoubleQuoted: (variable) => `\${${variable}}`,
  HereDocBody: (variable) => `\${${variable}}`,
  Script: (variable) => `"$${variable}"`,
};

/** The ways in which a path gets typed: bare, escaped, or inside either kind of quotes. */
function spellings(path: string): string[] {
  return [
    path,
    path.replace(/[^\w/.+%@,\P{ASCII}-]/gu, '\\$&'),
    inDoubleQuotes(path),
    path.replaceAll("'", "'\\''"),
  ];
}

function pathPattern(paths: string[]): RegExp {
  const alternatives = [...new Set(paths)]
    .sort((left, right) => right.length - left.length)
    .map(escapeRegExp);
  // It may follow a short option, as in -I/path, but no other part of a path.
  return new RegExp(`(?<=^|[^\\w./~}$-]|\\s-\\w|file://)(?:${alternatives.join('|')})(?![\\w.+-])`, 'g');
}

/** A quoted here-document expands nothing, so it becomes an unquoted one that says the same. */
function unquoted({ delimiter, body }: HereDoc): Edit[] {
  return [
    { start: delimiter!.pos, end: delimiter!.end, text: delimiter!.value },
    { start: body.pos, end: body.end, text: body.text.replace(/[$`\\]/g, '\\$&') },
  ];
}

function replacePath(original: string, pattern: RegExp, variable: string): string {
  const quotedDocuments = nodesOf(original).filter(
    (node): node is HereDoc =>
      node.type === 'HereDoc' && node.delimiter?.quoted === true && node.body.text.search(pattern) >= 0,
  );
  const text = applyEdits(original, quotedDocuments.flatMap(unquoted));
  const nodes = nodesOf(text).filter((node) => node.type in QUOTING);
  return text.replace(pattern, (_path, at: number) => {
    const innermost = nodes.findLast((node) => node.pos <= at && at < node.end);
    return QUOTING[innermost?.type ?? 'Script']!(variable);
  });
}

/** Paths in the text that reach the project through a symbolic link. */
function linkedRoots(text: string, root: string): string[] {
  const prefixes = [...text.matchAll(/(?:\/[\w.+-]+)+/g)].flatMap(([path]) =>
    path.split('/').map((_, index, parts) => parts.slice(0, index + 1).join('/')),
  );
  return prefixes.filter((prefix) => {
    try {
      return !prefix.includes('/.') && realpathSync(prefix || '/') === root;
    } catch {
      return false;
    }
  });
}

/** `gjp mvn` is plain `mvn` in build.sh, which needs no gjp-wizard. */
function withoutGjp(text: string): string {
  const programs = TOOLS.flatMap((tool) => tool.launcher?.program ?? []);
  const edits = simpleCommands(text).flatMap(({ name, args: [first] }) =>
    name && first && /(^|\/)gjp(-wizard)?$/.test(name.value) && programs.includes(first.text)
      ? [{ start: name.pos, end: first.pos, text: '' }]
      : [],
  );
  return applyEdits(text, edits);
}

/** The command as it can run on another machine: no path of this one, and no gjp. */
export function makePortable(typed: string, root: string, home = homedir()): string {
  const fromHome =
    isWithin(home, root) && root !== home
      ? ['~', '$HOME', '${HOME}'].map((start) => start + root.slice(home.length))
      : [];
  const roots = [root, ...linkedRoots(typed, root)].flatMap(spellings);
  const text = replacePath(
    withoutGjp(withoutFinalExit(typed)),
    pathPattern([...roots, ...fromHome]),
    'PROJECT_PREFIX',
  );
  return home === '/' ? text : replacePath(text, pathPattern(spellings(home)), 'HOME');
}
