import { formatCoordinates } from '../../../src/java/coordinates.js';
import { PomReader } from '../../../src/java/pom-reader.js';
import { runtimeDependencies } from '../../../src/java/runtime-dependencies.js';
import { dependency, project } from '../../helpers/projects';

const TEST = '<scope>test</scope>';
const needing = (...each: string[]) => `<dependencies>${each.join('')}</dependencies>`;

/** `published` holds the rest of each POM of the kit, by its coordinates. */
async function classPath(own: string, published: Record<string, string>) {
  const pomOf = ([group, artifact, version]: string[], body: string) =>
    project(
      `<groupId>${group}</groupId><artifactId>${artifact}</artifactId><version>${version}</version>${body}`,
    );
  const files = new Map([['src/app/pom.xml', pomOf(['g', 'app', '1'], own)]]);
  for (const [coordinates, body] of Object.entries(published)) {
    const [group, artifact, version] = coordinates.split(':');
    files.set(
      `kit/m2/${group}/${artifact}/${version}/${artifact}-${version}.pom`,
      pomOf([group, artifact, version], body),
    );
  }
  const reader = new PomReader({
    tree: files,
    read: async (path) => (files.has(path) ? Buffer.from(files.get(path)) : undefined),
  });
  return (await runtimeDependencies('/absent', reader, await reader.read('src/app/pom.xml'))).map(
    formatCoordinates,
  );
}

test('an artifact that has moved is taken from its new place, once, with what it needs there', async () => {
  const published = {
    'old:moon:1':
      '<distributionManagement><relocation><groupId>new</groupId></relocation></distributionManagement>',
    'new:moon:1': needing(dependency('g:sun:1')),
    'g:sun:1': needing(dependency('new:moon:2')),
  };
  expect(await classPath(needing(dependency('old:moon:1')), published)).toEqual(['new:moon:1', 'g:sun:1']);
});

test("the nearest version wins although only the tests lead to it, and the tests' own libraries stay out", async () => {
  const published = {
    'g:tester:1': needing(dependency('g:matchers:2'), dependency('g:reports:1')),
    'g:moon:1': needing(dependency('g:matchers:1')),
  };
  const own = needing(dependency('g:tester:1', TEST), dependency('g:moon:1'));
  expect(await classPath(own, published)).toEqual(['g:moon:1', 'g:matchers:2']);
});

test("the root's own scope and exclusions hold", async () => {
  const published = {
    'g:moon:1': needing(dependency('g:sun:1'), dependency('g:star:1'), dependency('g:dust:1')),
  };
  const without =
    '<exclusions><exclusion><groupId>g</groupId><artifactId>dust</artifactId></exclusion></exclusions>';
  const own = needing(dependency('g:moon:1', without), dependency('g:sun:1', '<scope>provided</scope>'));
  expect(await classPath(own, published)).toEqual(['g:moon:1', 'g:star:1']);
});
