import iconv from 'iconv-lite';
import { PomReader } from '../../../src/java/pom-reader';
import { children, parseXml, text } from '../../../src/java/xml';
import { useMirror } from '../../helpers/mirror';
import { dependency, pom, project, QUICK, recordedProject } from '../../helpers/projects';
import { expectRefusal, Workspace } from '../../helpers/workspace';

const readerOf = (files, context?) =>
  new PomReader(
    { tree: new Set(Object.keys(files)), read: async (path) => files[path] && Buffer.from(files[path]) },
    context,
  );
const ids = (group: string, artifact: string, version = '1') =>
  `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>`;
const profile = (id: string, activation: string) =>
  `<profile><id>${id}</id><activation>${activation}</activation><dependencies>${dependency(`profile:${id}:1`)}</dependencies></profile>`;

test('a tangled POM is read as `mvn help:effective-pom` reads it', async () => {
  const files = {
    'kit/m2/g/grandparent/1/grandparent-1.pom':
      project(`${ids('g', 'grandparent')}<packaging>pom</packaging><description>About \${project.artifactId} &amp; &oslash; <![CDATA[<&amp;>]]></description>
      <licenses><license><name>MIT</name></license></licenses><properties><lib.version>1</lib.version><kind>runtime</kind></properties>
      <dependencies>${dependency('inherited:always:${lib.version}')}</dependencies>`),
    'kit/m2/g/bom/1/bom-1.pom':
      project(`${ids('g', 'bom')}<packaging>pom</packaging><properties><lib.version>9</lib.version></properties>
      <dependencyManagement><dependencies>${dependency('from:bom:${lib.version}')}${dependency('both:places:8')}</dependencies></dependencyManagement>`),
    'src/p/pom.xml':
      project(`<parent>${ids('g', 'grandparent')}<relativePath/></parent><artifactId>parent</artifactId><version>\${revision}</version><packaging>pom</packaging>
      <properties><revision>0-SNAPSHOT</revision><lib.version>2</lib.version></properties><modules><module>child</module></modules>
      <dependencyManagement><dependencies>${dependency('g:bom:1', '<type>pom</type><scope>import</scope>')}${dependency('both:places:3', '<scope>${kind}</scope>')}
      ${dependency('both:places:4', '<classifier>native</classifier>')}</dependencies></dependencyManagement>
      <profiles>${profile('default', '<activeByDefault>true</activeByDefault>')}</profiles>`),
    'src/p/child/pom.xml':
      project(`<parent>${ids('g', 'parent', '${revision}')}</parent><artifactId>child</artifactId>
      <dependencies>${dependency('from:bom', '<optional>true</optional>')}${dependency('both:places')}${dependency('both:places', '<classifier>native</classifier>')}</dependencies>
      <profiles>${profile('unless-others', '<activeByDefault>true</activeByDefault>')}${profile('jdk', '<jdk>[9,)</jdk>')}${profile('old-jdk', '<jdk>1.4</jdk>')}
      ${profile('property', '<property><name>revision</name></property>')}${profile('file', '<file><exists>${basedir}/pom.xml</exists></file>')}
      ${profile('windows', '<os><family>windows</family></os>')}${profile('asked', '')}</profiles>`),
  };
  const space = new Workspace();
  space.write(files);
  await useMirror(space);
  await space.sh(
    'mvn -q -Dmaven.repo.local=$PWD/kit/m2 -f src/p/child -Drevision=7.1 -Pasked org.apache.maven.plugins:maven-help-plugin:3.4.1:effective-pom -Doutput=$PWD/effective.xml',
  );
  const maven = await parseXml(Buffer.from(space.read('effective.xml')), 'effective.xml');
  const fields = ['groupId', 'artifactId', 'version', 'scope', 'classifier', 'optional'];

  const [, ours] = await readerOf(files, {
    properties: new Map([['revision', '7.1']]),
    profiles: ['asked'],
    javaVersion: '17.0.1',
  }).readWithModules('src/p/pom.xml');
  expect([ours.groupId, ours.version, ours.description, ours.licenses[0].name]).toEqual([
    'g',
    '7.1',
    text(maven, 'description'),
    'MIT',
  ]);
  expect(ours.description).toBe('About child & ø <&amp;>');
  expect(ours.dependencies.map((entry) => fields.map((field) => entry[field]).join()).sort()).toEqual(
    children(maven, 'dependencies')
      .map((entry) => fields.map((field) => text(entry, field)).join())
      .sort(),
  );
  expect(ours.dependencies).toHaveLength(9);
});

test('a broken POM is refused by name, and nothing is written', async () => {
  const space = await recordedProject({ ...QUICK, 'pom.xml': pom('a').slice(0, 300) });
  const result = await space.tryGjp('generate-all');
  expectRefusal(result, /not well-formed/);
  expect(result.stderr).toContain('src/quick/pom.xml');
  expect(space.exists('output')).toBe(false);
  await space.expectSoundRepository();
});

test('--large-xml raises the limit', async () => {
  const space = await recordedProject({
    ...QUICK,
    'pom.xml': pom('quick', { more: `${'<a>'.repeat(300)}${'</a>'.repeat(300)}` }),
  });
  expectRefusal(await space.tryGjp('generate-all'), /nests more than 200 levels[^]*--large-xml/);
  await space.gjp('generate-all', '--large-xml');
});

test('a POM and gjp.json give the same spec in UTF-8 and as Windows saves them', async () => {
  const source = pom('quick').replace('Small project', 'Café “project”\nin two lines');
  const specs = new Set();
  const savings = [
    ['utf-8', false],
    ['utf-16le', true],
  ] as const;
  for (const [index, [encoding, addBOM]] of savings.entries()) {
    const saved = (content: string) =>
      iconv.encode(content.replaceAll('\n', ['\n', '\r\n'][index]), encoding, { addBOM });
    const space = await recordedProject({
      ...QUICK,
      'pom.xml': saved(`<?xml version="1.0" encoding="${encoding}"?>\n${source}`),
    });
    const settings = {
      ...JSON.parse(space.read('gjp.json')),
      packages: { quick: { fields: { summary: 'Crème' } } },
    };
    space.write({ 'gjp.json': saved(JSON.stringify(settings, null, 2)) });
    await space.gjp('generate-package-spec');
    specs.add(space.read('output/quick/quick.spec'));
  }
  expect([...specs]).toEqual([expect.stringMatching(/Summary: +Crème\n[^]*Café “project” in two lines/)]);
});
