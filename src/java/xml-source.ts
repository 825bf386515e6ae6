// XML with the position of everything in it, so that an edit leaves the rest of the file as it is.
import type { XmlElement } from './xml.js';

/** A value, and where in which file it is written. */
export interface Span {
  path: string;
  text: string;
  start: number;
  end: number;
}

/** As a span, it is the element's content. */
export interface SourceElement extends XmlElement, Span {
  children: SourceElement[];
  attributeSpans: Map<string, Span>;
  /** With its tags. */
  outer: { start: number; end: number };
}

const TOKEN =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<[?!][^>]*>|<(\/?)([^\s<>/]+)((?:[^<>"']|"[^"]*"|'[^']*')*?)(\/?)>/g;
const ATTRIBUTE = /([^\s=]+)\s*=\s*(["'])([^]*?)\2/dg;

function openElement(path: string, tag: RegExpExecArray): SourceElement {
  const [whole, , name = '', attributeText = ''] = tag;
  const [offset, end] = [tag.index + 1 + name.length, tag.index + whole.length];
  const spans = [...attributeText.matchAll(ATTRIBUTE)].map((match): [string, Span] => {
    const [from, to] = match.indices![3]!;
    return [match[1]!, { path, text: match[3]!, start: offset + from, end: offset + to }];
  });
  return {
    path,
    name,
    text: '',
    start: end,
    end,
    outer: { start: tag.index, end },
    children: [],
    attributeSpans: new Map(spans),
    attributes: Object.fromEntries(spans.map(([key, { text }]) => [key, text])),
  };
}

/** The root element, or undefined where the tags do not pair up. Entities are left as they are written. */
export function parseSource(path: string, source: string): SourceElement | undefined {
  const open: SourceElement[] = [];
  for (const tag of source.matchAll(TOKEN)) {
    const [whole, closing, name, , selfClosing] = tag;
    if (!name) continue;
    const element = closing ? open.pop() : openElement(path, tag);
    if (element?.name !== name) return undefined;
    if (closing) {
      [element.end, element.outer.end] = [tag.index, tag.index + whole.length];
      if (element.children.length === 0)
        element.text = source
          .slice(element.start, element.end)
          .replace(/<!--[^]*?-->/g, '')
          .trim();
    } else open.at(-1)?.children.push(element);
    if (!closing && !selfClosing) open.push(element);
    else if (open.length === 0) return element;
  }
  return undefined;
}

/** Every element at the end of a path of names. */
export function select(from: SourceElement | SourceElement[], ...names: string[]): SourceElement[] {
  return names.reduce(
    (parents, name) => parents.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [from].flat(),
  );
}

export function descendants(element: SourceElement): SourceElement[] {
  return element.children.flatMap((child) => [child, ...descendants(child)]);
}

/** Every element of several files, by their paths. */
export function elementsOf(sources: ReadonlyMap<string, string>): SourceElement[] {
  return [...sources].flatMap(([path, source]) => parseSource(path, source) ?? []).flatMap(descendants);
}
