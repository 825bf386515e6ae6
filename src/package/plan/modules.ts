// Which Maven module a jar belongs to, and which modules matter to the package's users.
import { basename, relative } from 'node:path';
import { sameArtifact } from '../../java/coordinates.js';
import { splitReleaseName } from '../../project/names.js';
import { isBelow, parentOf } from '../../system/paths.js';
import type { FoundJar, Inspection, Module } from '../inspection.js';

const AUXILIARY: [RegExp, string][] = [
  [/^(examples?|samples?|demos?|tutorials?|showcase|quickstarts?)$/, 'an example'],
  [/^(tests|its?|itests?|testsuite|tck|e2e|integrationtests?|fuzz(er|ing)?)$/, 'tests'],
  [/^(bench|benchmarks?|benchmarking|jmh|perf)$/, 'a benchmark'],
];

/** The end of a Scala library's artifactId. */
const SCALA_VERSION = /_(2\.\d+|3)$/;

/** A jar that holds one program is often named after its class, as in TideDemo.jar. */
const CLASS_NAME_AFFIX = /^Test(?=[A-Z][a-z])|(?<=\w)(Demo|Example|Sample|Benchmark)$/;

const folderOf = (module: Module): string => parentOf(module.path);
const wordsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .replace(/integration-test|test-suite/g, 'tests')
    .split(/[^a-z\d]+/);

export const withArtifacts = (modules: Module[]): Module[] =>
  modules.filter(({ packaging }) => packaging !== 'pom');

/** Why a path or name is not for the package's users, going by its words. The package's own name says nothing. */
export function auxiliaryKind(
  text: string,
  { name, modules }: Pick<Inspection, 'name' | 'modules'>,
): string | undefined {
  const own = wordsOf(`${name} ${modules[0]?.artifactId ?? ''}`);
  const inClassName = text
    .split(/[^A-Za-z\d]+/)
    .filter((token) => !own.includes(token.toLowerCase()))
    .flatMap(
      (token) =>
        CLASS_NAME_AFFIX.exec(token)?.[0]
          .toLowerCase()
          .replace(/^test$/, 'tests') ?? [],
    );
  const words = [...wordsOf(text), ...inClassName].filter((word) => !own.includes(word));
  return AUXILIARY.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

/** The modules that a package leaves out, each with the reason. One that another needs always stays. */
export function auxiliaryModules(inspection: Inspection): Map<Module, string> {
  const { modules } = inspection;
  const built = withArtifacts(modules);
  const isUnpublished = (module: Module): boolean =>
    (['skipsInstall', 'skipsDeploy'] as const).some(
      (key) => module[key] && built.some((other) => !other[key]),
    );
  const servesTests = (module: Module): boolean =>
    wordsOf(module.artifactId).some((word) => /^test(ing|utils?|lib|kit)?$/.test(word)) &&
    built.some(({ dependencies }) =>
      dependencies.some((used) => used.scope === 'test' && sameArtifact(used, module)),
    );
  const reasonFor = (module: Module): string | undefined =>
    (servesTests(module) ? "helpers for the other modules' tests" : undefined) ??
    auxiliaryKind(`${relative(folderOf(modules[0]!), folderOf(module))} ${module.artifactId}`, inspection) ??
    (module.packaging !== 'pom' && isUnpublished(module)
      ? 'from a module that upstream does not publish'
      : undefined);

  const kept = modules.filter((module) => !reasonFor(module));
  if (withArtifacts(kept).length === 0) return new Map();
  const isNeeded = (module: Module): boolean =>
    kept.some(
      ({ classPath, parent }) =>
        sameArtifact(parent, module) || classPath.some((library) => sameArtifact(library, module)),
    );
  return new Map(
    modules.flatMap((module) =>
      kept.includes(module) || isNeeded(module) ? [] : [[module, reasonFor(module)!]],
    ),
  );
}

/** The module in whose target/ a file lies, at any depth. */
export function moduleAround(path: string, modules: Module[]): Module | undefined {
  return modules.find((module) => isBelow(`${folderOf(module)}/target`, path));
}

export function moduleOf(
  { path, jar }: FoundJar,
  { modules }: Inspection,
  isOnlyJar: boolean,
): Module | undefined {
  const built = withArtifacts(modules);
  const names = [jar.coordinates?.artifactId, splitReleaseName(basename(path)).name];
  return (
    moduleAround(path, built) ??
    // sbt writes each POM beside its jar.
    built.find((module) => module.path === path.replace(/\.jar$/, '.pom')) ??
    built.find(({ artifactId }) => names.includes(artifactId)) ??
    (built.length === 1 && isOnlyJar ? built[0] : undefined)
  );
}

/** The module that bears the name of the package, or that of the top POM without its "-parent". */
export function namesakeModule({ name, modules }: Inspection): Module | undefined {
  const nameOf = ({ artifactId }: Module): string => artifactId.replace(SCALA_VERSION, '');
  const stem =
    modules[0] &&
    nameOf(modules[0]).replace(/-(parent|project|root|pom|bom|aggregator|reactor|build|main)$/, '');
  return withArtifacts(modules).find(
    (module) => [name, stem].includes(nameOf(module)) || module.artifactId === name,
  );
}
