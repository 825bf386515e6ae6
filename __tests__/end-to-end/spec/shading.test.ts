import { CLI, pom, project } from '../../helpers/projects';
import { Workspace } from '../../helpers/workspace';

const APP = {
  'pom.xml': pom('app', { dependencies: [CLI] }),
  'META-INF/MANIFEST.MF': 'Main-Class: demo.Main\n',
  'demo/Main.class': '',
  'other/Library.class': '',
  'reduced.xml': pom('app'),
};
const REDUCE = 'cp reduced.xml dependency-reduced-pom.xml';
const LIBRARY = 'kit/m2/commons-cli/commons-cli/1.9.0/commons-cli-1.9.0.jar';

async function specAfter(build: string, files = {}, kit = {}) {
  const space = await new Workspace().project({ app: { ...APP, ...files } });
  space.write({ [LIBRARY]: 'library', ...kit });
  await space.record('app', `mkdir target; zip -qr target/app-1.0.jar META-INF demo; ${build}`);
  await space.gjp('generate-package-spec');
  return space.read('src/app/app.spec');
}

const installedJars = (spec: string) => spec.match(/^%\{_\w+\}\S+\.jar$/gm);

test('a fat jar is told by its classes, whatever it is called', async () => {
  const spec = await specAfter(
    'zip -qr target/app-1.0-whole.jar META-INF demo other; zip -qr target/app-1.0-extras.jar other',
  );
  expect(installedJars(spec)).toEqual([
    '%{_javadir}/%{name}/app-extras.jar',
    '%{_javadir}/%{name}/app.jar',
    '%{_datadir}/%{name}/lib/commons-cli.jar',
  ]);
  expect(spec).toContain('jars=$jars:$root%{_javadir}/%{name}/app-extras.jar');
});

test.each([
  ['nested whole', `zip -qj target/app-1.0.jar ../../${LIBRARY}`, 'pom.xml'],
  ['shaded in', `${REDUCE}; zip -q target/original-app-1.0.jar demo/*`, 'dependency-reduced-pom.xml'],
])(
  'a library that is %s is declared, and neither required nor installed again',
  async (_, build, installedPom) => {
    const spec = await specAfter(build);
    expect(spec).toContain('bundled(commons-cli) = 1.9.0');
    expect(spec).not.toMatch(/Requires: +mvn/);
    expect(installedJars(spec)).toEqual(['%{_javadir}/%{name}.jar']);
    expect(spec).toContain(`src/app/${installedPom} %{buildroot}%{_mavenpomdir}`);
  },
);

test('a reduced POM counts for nothing where the shaded jar is only attached', async () => {
  expect(installedJars(await specAfter(REDUCE))).toContain('%{_datadir}/%{name}/lib/commons-cli.jar');
});

test.each([
  ['org.apache', 'apache', false],
  ['org.example', 'family', true],
])('what the parent %s:%s says of itself describes the package: %s', async (groupId, artifactId, isTaken) => {
  const parent = `<groupId>${groupId}</groupId><artifactId>${artifactId}</artifactId><version>1</version>`;
  const spec = await specAfter(
    'true',
    { 'pom.xml': project(`<parent>${parent}</parent><artifactId>app</artifactId><version>1.0</version>`) },
    {
      [`kit/m2/${groupId.replace('.', '/')}/${artifactId}/1/${artifactId}-1.pom`]: project(
        `${parent}<description>Words of the parent</description><url>https://example.org/parent</url>`,
      ),
    },
  );
  expect([spec.includes('Words of the parent'), spec.includes('example.org/parent')]).toEqual([
    isTaken,
    isTaken,
  ]);
});
