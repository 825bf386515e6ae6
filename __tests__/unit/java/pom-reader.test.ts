import iconv from 'iconv-lite';
import { PomReader } from '../../../src/java/pom-reader.js';
import { parseJson } from '../../../src/project/json-file.js';
import { expectProblem } from '../../helpers/problems';
import { pom, project } from '../../helpers/projects';

const PATH = 'src/quick/pom.xml';
const read = (content) =>
  new PomReader({
    tree: new Set([PATH]),
    read: async (path) => (path === PATH ? Buffer.from(content) : undefined),
  }).readWithModules(PATH);
const ids = (group: string, artifact: string, version = '1') =>
  `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;

const bomb = Array.from({ length: 12 }, (_, at) => `<p${at}>${`\${p${at + 1}}`.repeat(10)}</p${at}>`).join(
  '',
);

test.each([
  [
    'an external entity',
    `<!DOCTYPE project [<!ENTITY x SYSTEM "secret.txt">]>${project('<artifactId>&x;</artifactId>')}`,
    /declares XML entities/,
  ],
  [
    'entity expansion',
    `<!DOCTYPE project [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>${project('<artifactId>&b;</artifactId>')}`,
    /declares XML entities/,
  ],
  [
    'a cycle of parents',
    project(`<parent>${ids('g', 'a')}<relativePath>pom.xml</relativePath></parent>${ids('g', 'a')}`),
    /parents .* form a cycle/,
  ],
  [
    'a cycle of properties',
    project(`${ids('g', 'a', '${x}')}<properties><x>\${y}</x><y>\${x}</y></properties>`),
    /refer to each other: x -> y -> x/,
  ],
  [
    'a property bomb',
    project(`${ids('g', 'a', '${p0}')}<properties>${bomb}</properties>`),
    /expands without end/,
  ],
  [
    'deep nesting',
    project(`${ids('g', 'a')}${'<a>'.repeat(50_000)}${'</a>'.repeat(50_000)}`),
    /nests more than 200 levels[^]*--large-xml/,
  ],
  ['a file cut short', pom('a').slice(0, 300), /not well-formed/],
  ['crossed tags', project('<artifactId>a</version>'), /not well-formed/],
  ['a web page', '<html><body>Not found</body></html>', /is not a POM/],
])('%s is refused by name', async (_what, content, cause) => {
  expect(await expectProblem(read(content), cause)).toContain(PATH);
});

test.each([
  ['utf-8', true, '\r\n'],
  ['utf-16le', true, '\r'],
  ['utf-16be', true, '\n'],
  ['utf-16le', false, '\r\n'],
  ['windows-1252', false, '\r'],
])(
  'a POM and gjp.json in %s (byte order mark: %s, line ends: %j) are read as in UTF-8',
  async (encoding, addBOM, lineEnd) => {
    const saved = (content: string) => iconv.encode(content.replaceAll('\n', lineEnd), encoding, { addBOM });
    const source = pom('quick').replace('Small project', 'Café “project”\nin two lines');
    const poms = await read(saved(`<?xml version="1.0" encoding="${encoding}"?>\n${source}`));
    expect(poms[0].description).toMatch(/^Café “project”\sin two lines/);
    expect(poms).toEqual(await read(source));
    expect(await parseJson(saved('{\n"summary": "Crème"\n}'), 'gjp.json')).toEqual({ summary: 'Crème' });
  },
);
