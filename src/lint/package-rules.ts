// Rules about what the dry run produced, and the choices made for it.
import { COPIED } from '../package/produced.js';
import { packageFolder, SETTINGS_FILE } from '../project/layout.js';
import type { Package, Rule, Spot } from './rule.js';

const when = (applies: boolean, spot: Spot): Spot[] => (applies ? [spot] : []);

/** The guidelines' list of EE APIs that the JDK does not hold, and their Jakarta names. */
const EE_API =
  /^(javax|jakarta)\/(el|enterprise\/inject|inject|mail|persistence|security\/auth\/message|servlet\/jsp\/jstl|servlet\/jsp|servlet|ws\/rs|wsdl|xml\/rpc)\//;

export const PACKAGE_RULES: Rule<Package>[] = [
  {
    id: 'no-jar',
    level: 'error',
    reason: 'The RPM would be empty.',
    remedy: 'Record a build that makes a jar, or choose files with --filter GLOB.',
    find: ({ model, name }) =>
      when(
        model.parts.every(({ files }) => files.length === 0),
        { path: packageFolder(name), message: 'Nothing is installed.' },
      ),
  },
  {
    id: 'unwanted-jar',
    level: 'warning',
    reason:
      'Test, source and javadoc jars are of no use to those who install the package, and split jars are preferred to one that holds everything.',
    remedy: "Go back to the default choice with --filter ''.",
    find: ({ model }) =>
      model.facts.produced
        .filter(
          ({ isInstalled, reason, path }) =>
            isInstalled && reason && reason !== COPIED && path.endsWith('.jar'),
        )
        .map(({ path, reason }) => ({
          path,
          message: `It is installed, though left out by default: ${reason}.`,
          fix: { kind: 'choose', choices: { filter: [] } },
        })),
  },
  {
    id: 'prebuilt-installed',
    level: 'error',
    reason: "A jar that the build only copied is somebody else's, and would be shipped undeclared.",
    remedy: 'Leave it out of the filter, and use --dependencies bundled.',
    find: ({ model }) =>
      model.facts.produced
        .filter(({ isInstalled, reason }) => isInstalled && reason === COPIED)
        .map(({ path }) => ({ path, message: 'A copied dependency is installed.' })),
  },
  {
    id: 'manifest-class-path',
    level: 'error',
    reason: "A manifest's Class-Path names jars that are not where the distribution puts them.",
    remedy: 'Have %install take it out, with --strip-class-path.',
    find: ({ model }) =>
      model.artifacts
        .filter(
          ({ jar, extension }) =>
            extension === 'jar' && jar?.manifest.has('class-path') && !model.facts.choices.stripClassPath,
        )
        .map(({ source }) => ({
          path: source,
          message: 'Its manifest has a Class-Path.',
          fix: { kind: 'choose', choices: { stripClassPath: true } },
        })),
  },
  {
    id: 'javadoc-missing',
    level: 'warning',
    reason: "A library's API documentation belongs in a NAME-javadoc subpackage.",
    remedy: 'Record the build with its API docs: for Maven, add javadoc:aggregate.',
    find: ({ model, name }) =>
      when(
        model.javadoc.length === 0 &&
          model.facts.choices.style !== 'xmvn' &&
          model.facts.jars.length > 0 &&
          model.parts.every(({ launchers }) => launchers.length === 0),
        {
          path: packageFolder(name),
          message: 'The build made no API documentation.',
          fix: { kind: 'record' },
        },
      ),
  },
  {
    id: 'no-pom',
    level: 'warning',
    reason: 'Without a POM, Maven builds cannot use the jar.',
    remedy: "If the project publishes one, fetch it with `gjp get-pom` into the package's folder.",
    find: ({ model, name }) =>
      when(model.facts.poms.length === 0 && model.facts.jars.length > 0, {
        path: packageFolder(name),
        message: 'There is no POM to install.',
      }),
  },
  {
    id: 'license-file',
    level: 'warning',
    reason: 'Most licences demand that their text goes with the program.',
    remedy: 'Ask upstream to add it, and meanwhile add it with `gjp patch`.',
    find: ({ model, name }) =>
      when(model.facts.licenseFiles.length === 0, {
        path: packageFolder(name),
        message: 'The sources have no licence file.',
      }),
  },
  {
    id: 'bundled-library',
    level: 'warning',
    reason: "A private copy misses the distribution's security updates.",
    remedy: 'Where the distribution has it, use --dependencies system, and build without shading.',
    find: ({ model, name }) =>
      model.parts[0]!.provides.filter(
        (provide) => provide.startsWith('bundled(') && model.facts.choices.style !== 'xmvn',
      ).map((provide) => ({ path: packageFolder(name), message: `It provides ${provide}.` })),
  },
  {
    id: 'compat-name',
    level: 'error',
    reason: 'A compatibility package must be installable beside the current version.',
    remedy: 'Add its sources under a name that ends in the version: `gjp add SOURCE --name NAME1.2`.',
    find: ({ model, name }) =>
      when(Boolean(model.facts.choices.compatVersions) && !/\d$/.test(name), {
        path: SETTINGS_FILE,
        message: `${name} is a compatibility package, but its name has no version.`,
      }),
  },
  {
    id: 'ee-api',
    level: 'warning',
    reason: 'Packages find an EE API by its name, whichever implementation the distribution has chosen.',
    remedy: 'If this is the chosen one, provide it with --ee-api NAME.',
    find({ model }) {
      const provided = model.facts.choices.eeApis ?? [];
      return model.artifacts.flatMap(({ jar, source }) => {
        const apis = new Set(
          [...(jar?.classes ?? [])].flatMap(
            (name) => EE_API.exec(name)?.[0].slice(0, -1).replaceAll('/', '.') ?? [],
          ),
        );
        return [...apis]
          .filter((api) => !provided.includes(api))
          .map((api): Spot => ({
            path: source,
            message: `It holds ${api}, and does not provide it.`,
            fix: { kind: 'choose', choices: { eeApis: [...provided, api] } },
          }));
      });
    },
  },
  {
    id: 'kit-in-fedora',
    level: 'warning',
    reason: 'Fedora itself forbids prebuilt jars in a build. A kit suits Copr, OBS and private repositories.',
    remedy: 'For Fedora proper, generate with --style xmvn.',
    find: ({ model, settings }) =>
      when(settings.distribution === 'fedora' && model.facts.choices.style !== 'xmvn', {
        path: SETTINGS_FILE,
        message: 'It is built with a kit.',
      }),
  },
];
