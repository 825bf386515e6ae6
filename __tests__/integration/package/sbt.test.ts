import { built, classFile, jarOf, launchers, program, targets } from '../../helpers/packages';
import { project } from '../../helpers/projects';

/** The parts that we read of what sbt 1.10 writes. Libraries are NAME:VERSION, and "!" marks an evicted one. */
function updateReport(configurations: Record<string, string[]>) {
  const moduleOf = (library: string) => {
    const [name, revision] = library.replace('!', '').split(':');
    return {
      module: { organization: 'org.x', name, revision },
      artifacts: [[{ name, extension: 'jar' }, `file:///cache/${name}-${revision}.jar`]],
      evicted: library.endsWith('!'),
    };
  };
  return JSON.stringify({
    configurations: Object.entries(configurations).map(([name, libraries]) => ({
      configuration: { name },
      modules: libraries.map(moduleOf),
    })),
  });
}

const pomOf = (name: string, version: string, more = '') =>
  project(
    `<groupId>org.example</groupId><artifactId>${name}_3</artifactId><version>${version}</version><name>${name}</name>${more}`,
  );

const KIT = Object.fromEntries(
  ['scala:3', 'scala:2', 'text:1', 'text:2', 'driver:1', 'junit:4'].map((library) => {
    const [name, version] = library.split(':');
    return [`sbt-repo/org/x/${name}/${version}/${name}-${version}.jar`, library];
  }),
);
const OUTPUT = 'target/scala-3.3.4';
const REPORT = `${OUTPUT}/update/update_cache_3/output`;
const RESOLVED = updateReport({ runtime: ['scala:3', 'text:1!', 'text:2', 'driver:1'], test: ['junit:4'] });

/** Stands for sbt: `made/` holds what it would write, but for the jars. */
const buildScript = (...jars: [string, string][]) =>
  ['cp -r made/. .', ...jars.map(([folder, jar]) => jarOf(folder, jar))].join('\n');

const bundled = (plan) =>
  plan.files.filter(({ role }) => role === 'library').map(({ source }) => source.path);
const BUNDLED = ['scala/3/scala-3', 'text/2/text-2', 'driver/1/driver-1'].map(
  (path) => `kit/sbt-repo/org/x/${path}.jar`,
);

test('an application gets the libraries that sbt resolved for run time, even without a POM', async () => {
  const { plan } = await built(
    'tide',
    { 'build.sbt': '', ...program('classes'), [`made/${REPORT}`]: RESOLVED },
    buildScript(['classes', `${OUTPUT}/tide_3-1.0.jar`], ['classes', 'project/target/plugin.jar']),
    KIT,
  );
  expect(bundled(plan())).toEqual(BUNDLED);
  expect(targets(plan(), 'jar')).toEqual(['/usr/share/java/tide.jar']);
});

test('a root project that only groups others gives its description, but neither a jar nor its default version', async () => {
  const { plan } = await built(
    'tide',
    {
      'build.sbt': '',
      'empty/META-INF/MANIFEST.MF': '',
      'library/demo/Core.class': classFile(),
      ...program('classes'),
      [`made/${REPORT}`]: updateReport({ runtime: ['scala:3'] }),
      [`made/${OUTPUT}/tide_3-0.1.0-SNAPSHOT.pom`]: pomOf(
        'tide',
        '0.1.0-SNAPSHOT',
        '<description>Prints water levels for any harbour</description>',
      ),
      [`made/cli/${REPORT}`]: RESOLVED,
      [`made/cli/${OUTPUT}/cli_3-2.1.pom`]: pomOf('cli', '2.1', '<description>cli</description>'),
      [`made/core/${REPORT}`]: updateReport({ runtime: ['scala:3'] }),
      [`made/core/${OUTPUT}/core_3-2.1.pom`]: pomOf('core', '2.1'),
    },
    buildScript(
      ['empty', `${OUTPUT}/tide_3-0.1.0-SNAPSHOT.jar`],
      ['classes', `cli/${OUTPUT}/cli_3-2.1.jar`],
      ['library', `core/${OUTPUT}/core_3-2.1.jar`],
    ),
    KIT,
  );
  const planned = plan();
  expect(planned.fields).toMatchObject({
    version: { value: '2.1' },
    summary: { value: 'Prints water levels for any harbour' },
  });
  expect(targets(planned, 'jar', 'pom')).toEqual([
    '/usr/share/java/tide/cli_3.jar',
    '/usr/share/java/tide/core_3.jar',
    '/usr/share/maven-poms/tide/cli_3.pom',
    '/usr/share/maven-poms/tide/core_3.pom',
  ]);
  expect(launchers(planned).map(({ command }) => command)).toEqual(['tide']);
  expect(bundled(planned)).toEqual(BUNDLED);
});
