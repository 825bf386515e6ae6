import { reportKit } from '../../../src/kit/report';
import { kitSbom } from '../../../src/kit/sbom';
import { unwatched } from '../../../src/system/work';
import { writeFiles } from '../../helpers/scratch';
import { scratchProject } from '../../helpers/scratch-project';

const POM = '<project><licenses><license><name>MIT</name></license></licenses></project>';
const IVY_FILE = '<ivy-module><info><license name="MIT"/></info></ivy-module>';

const PLUGIN = 'sbt-ivy-repo/org.x/old-plugin/scala_2.12/sbt_1.0/0.9';
const ARTIFACTS = [
  ['org.x:plain:1', 'm2/org/x/plain/1/', 'plain-1.jar', 'plain-1.pom'],
  ['org.x:plain:1:jdk1.5', 'm2/org/x/plain/1/', 'plain-1-jdk1.5.jar', 'plain-1.pom'],
  ['org.x:plain:1:bin', 'm2/org/x/plain/1/', 'plain-1-bin.tar.gz', 'plain-1.pom'],
  ['org.x:native:2:linux', 'gradle-repo/org/x/native/2/', 'native-2-linux.jar', 'native-2.pom'],
  ['org.x:cats_3:2.1', 'sbt-repo/org/x/cats_3/2.1/', 'cats_3-2.1.jar', 'cats_3-2.1.pom'],
  ['org.x:plugin_2.12_1.0:3', 'sbt-repo/org/x/plugin_2.12_1.0/3/', 'plugin-3.jar', 'plugin-3.pom'],
  [
    'org.x:new:1-SNAPSHOT',
    'sbt-repo/org/x/new/1-SNAPSHOT/',
    'new-1-20240102.030405-6.jar',
    'new-1-20240102.030405-6.pom',
  ],
  ['org.x:old-plugin:0.9', `${PLUGIN}/`, 'jars/old-plugin.jar', 'ivys/ivy.xml'],
  ['org.x:a-b:1-rc1', 'ivy/cache/org.x/a-b/', 'bundles/a-b-1-rc1.jar', 'ivy-1-rc1.xml.original'],
  [
    'org.x:a-b:1-rc1:linux-x64',
    'ivy/cache/org.x/a-b/',
    'jars/a-b-1-rc1-linux-x64.jar',
    'ivy-1-rc1.xml.original',
  ],
  ['org.x:suite:4:helper', 'ivy/cache/org.x/suite/', 'jars/helper-4.jar', 'ivy-4.xml'],
  ['org.x:own:5', 'ivy/local/org.x/own/5/', 'jars/own.jar', 'ivys/ivy.xml'],
];

async function projectWithKit(files: Record<string, string>) {
  const project = await scratchProject();
  writeFiles(project.path('kit'), files);
  return project;
}

test('an artifact in any layout is listed with its coordinates, and the licence of its descriptor', async () => {
  const project = await projectWithKit({
    ...Object.fromEntries(
      ARTIFACTS.flatMap(([label, folder, file, descriptor]) => [
        [folder + file, label],
        [folder + descriptor, /\.(pom|original)$/.test(descriptor) ? POM : IVY_FILE],
      ]),
    ),
    'm2/org/x/plain/1/plain-1.jar.sha1': '',
    'm2/org/x/plain/1/plain-1-sources.jar': '',
    'ivy/local/org.x/own/5/jars/own.jar.sha1': '',
    'ivy/cache/org.x/suite/ivydata-4.properties': '',
  });
  const { artifacts } = await reportKit(project, unwatched);
  expect(artifacts.map(({ label, path, descriptor, license }) => [label, path, descriptor, license])).toEqual(
    ARTIFACTS.map(([label, folder, file, descriptor]) => [
      label,
      `kit/${folder}${file}`,
      `kit/${folder}${descriptor}`,
      'MIT',
    ]).sort(([left], [right]) => (left < right ? -1 : 1)),
  );
  const { components } = (await kitSbom(project, unwatched)) as { components: { purl: string }[] };
  expect(components).toHaveLength(ARTIFACTS.length);
  expect(components.map(({ purl }) => purl)).toContain('pkg:maven/org.x/a-b@1-rc1?classifier=linux-x64');
});

test("a wrapper's distribution is a tool, and a jar in no known layout is listed by its name", async () => {
  const project = await projectWithKit({
    'gradle-home/wrapper/dists/gradle-8.5-bin/5t9huq/gradle-8.5/bin/gradle': '',
    'gradle-home/wrapper/dists/gradle-8.5-bin/5t9huq/gradle-8.5/lib/groovy.jar': '',
    'maven-home/wrapper/dists/apache-maven-3.9.9/3477a4f1/bin/mvn': '',
    'maven-home/wrapper/dists/apache-maven-3.9.9/3477a4f1/lib/guice.jar': '',
    'm2/.cache/p2/stray.jar': '',
  });
  const { artifacts } = await reportKit(project, unwatched);
  expect(artifacts.map(({ kind, label }) => `${kind} ${label}`)).toEqual([
    'jar stray.jar',
    'tool apache-maven-3.9.9',
    'tool gradle-8.5',
  ]);
});

test('the list of known licences covers only its own versions, and yields to what an artifact states', async () => {
  const artifact = (version: string, pom: string) => ({
    [`m2/antlr/antlr/${version}/antlr-${version}.jar`]: version,
    [`m2/antlr/antlr/${version}/antlr-${version}.pom`]: pom,
  });
  const project = await projectWithKit({
    ...artifact('2.7.1', '<project/>'),
    ...artifact('2.7.2', '<project/>'),
    ...artifact('2.7.7', POM),
  });
  const found = (await reportKit(project, unwatched)).artifacts.map(({ label, license, licenseSource }) => [
    label,
    license,
    licenseSource,
  ]);
  expect(found.sort()).toEqual([
    ['antlr:antlr:2.7.1', undefined, undefined],
    ['antlr:antlr:2.7.2', 'ANTLR-PD', 'known'],
    ['antlr:antlr:2.7.7', 'MIT', 'pom'],
  ]);
});
