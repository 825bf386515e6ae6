import { decodeHTMLStrict } from 'entities/decode';
import { create } from 'xmlbuilder2';
import { decode } from '../system/encoding.js';
import { errorMessage, Problem } from '../system/errors.js';
import { XML_LIMITS } from './xml-limits.js';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

const NODE_TYPE = { element: 1, text: 3, cdata: 4 };
// Stands in for "&" while parsing, so that we decode entities once, HTML's included, as Maven does.
const AMPERSAND = '\ufdd0';
const NOT_MARKUP = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)/g;
const TAG = /<(\/?)([^\s<>!?/]+)(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*?)?(\/?)>/g;

interface DomNode {
  nodeType: number;
  nodeValue: string | null;
  localName: string;
  attributes: Iterable<{ localName: string; value: string }>;
  childNodes: Iterable<DomNode>;
}

export async function parseXml(bytes: Buffer, path: string): Promise<XmlElement> {
  const refuse = (cause: string, remedy = 'Correct the file in an editor.'): Problem =>
    new Problem(`${path} ${cause}.`, [remedy]);
  const raise = 'If you trust it, raise the limits with --large-xml.';
  if (bytes.length > XML_LIMITS.bytes) throw refuse('is too large for a build file', raise);
  const declared = /^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  const source = (await decode(bytes, declared)).text.replace(/\r\n?/g, '\n').normalize().trim();

  const markup = source.replace(NOT_MARKUP, '');
  if (markup.includes('<!ENTITY')) {
    throw refuse(
      'declares XML entities, which could read other files or expand without end',
      'Replace each entity with its text, and remove the declarations.',
    );
  }
  // The library reads past crossed and unclosed tags.
  const open: string[] = [];
  for (const [, closing, name, selfClosing] of markup.matchAll(TAG)) {
    if (closing && open.pop() !== name)
      throw refuse(`is not well-formed XML: </${name}> has no matching start tag`);
    if (!closing && !selfClosing && open.push(name!) > XML_LIMITS.depth)
      throw refuse(`nests more than ${XML_LIMITS.depth} levels deep`, raise);
  }
  if (open.length > 0) throw refuse(`is not well-formed XML: <${open.at(-1)}> is never closed`);

  try {
    const plain = source
      .replace(/^<\?xml[^>]*>/, '')
      .replace(NOT_MARKUP, (part) => (part.startsWith('<!--') ? '' : part))
      .replaceAll('&', AMPERSAND);
    if (!plain.trimStart().startsWith('<')) throw new Error('it does not start with an element');
    const document = create(
      { invalidCharReplacement: ' ', skipWhitespaceOnlyText: false },
      plain.trimStart(),
    );
    return toElement(document.root().node as unknown as DomNode);
  } catch (error) {
    throw refuse(`is not well-formed XML: ${errorMessage(error).replace(/\.$/, '').slice(0, 200)}`);
  }
}

function toElement(node: DomNode): XmlElement {
  const literal = (value: string | null): string => (value ?? '').replaceAll(AMPERSAND, '&');
  const element: XmlElement = { name: node.localName, attributes: {}, children: [], text: '' };
  for (const { localName, value } of node.attributes)
    element.attributes[localName] = decodeHTMLStrict(literal(value));
  for (const held of node.childNodes) {
    if (held.nodeType === NODE_TYPE.element) element.children.push(toElement(held));
    if (held.nodeType === NODE_TYPE.text) element.text += decodeHTMLStrict(literal(held.nodeValue));
    if (held.nodeType === NODE_TYPE.cdata) element.text += literal(held.nodeValue);
  }
  element.text = element.text.trim();
  return element;
}

export function child(element: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  return path.reduce((parent, name) => parent?.children.find((held) => held.name === name), element);
}

/** What the element at `path` holds. */
export function children(element: XmlElement | undefined, ...path: string[]): XmlElement[] {
  return child(element, ...path)?.children ?? [];
}

/** Undefined where the element is missing or empty. */
export function text(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return child(element, ...path)?.text || undefined;
}
