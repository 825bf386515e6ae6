import type { CommandSpec, OptionSpec } from './command.js';
import {
  ADD_OPTIONS,
  CHECK,
  COMPRESSION,
  DISTRO,
  FILTER,
  FULL,
  GENERATE_OPTIONS,
  INIT_OPTIONS,
  LIMITS,
  NO_NETWORK,
  PACKAGER,
  SPEC_OPTIONS,
  UNATTENDED_OPTIONS,
} from './options.js';

const JDK: OptionSpec = {
  flags: '--jdk <release>',
  description: 'the Java release to build with, such as 17',
};

const generating = (
  name: string,
  summary: string,
  example: string,
  options: OptionSpec[],
  args?: string,
): CommandSpec => ({
  name,
  summary,
  example,
  // Those with arguments are about packages, and the others about the kit.
  options: args ? [...options, JDK] : options,
  args,
  load: async () => (await import('./generate.js')).generateCommand(name),
});

const running = (program: string, title: string, example: string): CommandSpec => ({
  name: program,
  args: '[args...]',
  summary: `run the kit's ${title} in the dry run, and record it`,
  example: `gjp ${program} ${example}`,
  passesThrough: true,
  load: async () => (await import('./run-tool.js')).toolCommand(program),
});

const SECRETS: OptionSpec[] = [
  { flags: '--keep-examples', description: 'keep values such as password=changeme in build.sh' },
  { flags: '--omit-secrets', description: 'leave out every value that looks like a secret' },
];

const eachOnce = (options: OptionSpec[]): OptionSpec[] => [
  ...new Map(options.map((option) => [option.flags.split(' <')[0], option])).values(),
];

const PACKAGE_ARGS = '[directory] [pom]';

/** Help, completion and the manual are all made from this table. */
export const COMMANDS: CommandSpec[] = [
  {
    name: 'package',
    args: '<source> [dir]',
    summary: 'do everything, unattended: from the sources to a verified RPM',
    example: 'gjp package ~/Downloads/commons-cli-1.9.0-src.tar.gz',
    options: eachOnce([
      ...ADD_OPTIONS,
      JDK,
      { flags: '--no-repair', description: 'stop at a failure, and only say what would mend it' },
      ...UNATTENDED_OPTIONS,
      ...INIT_OPTIONS,
      ...GENERATE_OPTIONS,
    ]),
    load: async () => (await import('./package.js')).packageCommand,
  },
  {
    name: 'init',
    args: '[dir]',
    summary: 'make a project',
    example: 'gjp init galaxy --distro fedora',
    options: INIT_OPTIONS,
    load: async () => (await import('./init.js')).init,
  },
  {
    name: 'add',
    args: '<source>',
    summary: 'add a package from an archive, folder or URL',
    example: 'gjp add ~/Downloads/commons-cli-1.9.0-src.tar.gz',
    options: ADD_OPTIONS,
    load: async () => (await import('./gather.js')).add,
  },
  {
    name: 'kit add',
    args: '[source]',
    summary: 'put an archive, folder, file, URL or installed tool into the kit',
    example: 'gjp kit add --system maven',
    options: [
      {
        flags: '--system <tool>',
        description: 'copy the installed tool',
        choices: ['maven', 'ant', 'ivy', 'gradle'],
      },
      {
        flags: '--maven [version]',
        description: 'fetch this Maven, or the newest Maven 3, from your Maven repository',
      },
      ...LIMITS,
    ],
    load: async () => (await import('./gather.js')).kitAdd,
  },
  {
    name: 'kit list',
    summary: 'list what the kit holds, with licences and sources',
    example: 'gjp kit list',
    load: async () => (await import('./kit.js')).list,
  },
  {
    name: 'kit sbom',
    summary: "print the kit's bill of materials, as CycloneDX",
    example: 'gjp kit sbom >kit.cdx.json',
    load: async () => (await import('./kit.js')).sbom,
  },
  {
    name: 'kit prune',
    summary: 'drop what no build uses, if it all still verifies',
    example: 'gjp kit prune',
    load: async () => (await import('./kit.js')).prune,
  },
  {
    name: 'status',
    summary: 'say where the project stands and what comes next',
    example: 'gjp status --json',
    load: async () => (await import('./status.js')).status,
  },
  {
    name: 'dry-run',
    summary: 'start a dry run in your own shell, or run a whole one',
    example: "gjp dry-run --script 'cd src/commons-cli/* && mvn package'",
    options: [
      { flags: '--script <commands>', description: 'run these in bash, then finish, or abort if they fail' },
      { flags: '--replay', description: "record the package's build once more, as build.sh has it" },
      NO_NETWORK,
      JDK,
      ...SECRETS,
    ],
    load: async () => (await import('./dry-run.js')).dryRun,
  },
  {
    name: 'shell',
    summary: 'open the recorded shell, starting a dry run if none is open',
    example: 'gjp -C src/commons-cli shell',
    options: [NO_NETWORK, JDK],
    load: async () => (await import('./dry-run.js')).shell,
  },
  running('mvn', 'Maven', 'package'),
  running('ant', 'Ant', 'jar'),
  running('gradle', 'Gradle', 'build'),
  running('sbt', 'sbt', 'package'),
  {
    name: 'finish',
    summary: 'end the dry run: put src/ back and keep what the kit gained',
    example: 'gjp finish',
    options: [{ flags: '-f, --abort', description: 'put the kit back too, and record nothing' }, ...SECRETS],
    load: async () => (await import('./dry-run.js')).finish,
  },
  {
    name: 'gather',
    summary: 'go back to gathering, finishing an open dry run first',
    example: 'gjp gather',
    options: SECRETS,
    load: async () => (await import('./dry-run.js')).gather,
  },
  generating(
    'generate-all',
    "write every spec, archive and build.sh; from the root, every package's",
    'gjp generate-all --set license=MIT',
    GENERATE_OPTIONS,
    PACKAGE_ARGS,
  ),
  generating('generate-kit-archive', 'archive what the kit has gained', 'gjp generate-kit-archive --full', [
    { flags: '-f, --full', description: FULL },
    COMPRESSION,
  ]),
  generating('generate-kit-spec', "write the kit's spec", 'gjp generate-kit-spec', [DISTRO, PACKAGER]),
  generating(
    'generate-package-script',
    'write build.sh from the recording',
    'gjp generate-package-script src/commons-cli',
    [],
    PACKAGE_ARGS,
  ),
  generating(
    'generate-package-archive',
    "archive a package's sources",
    'gjp generate-package-archive src/commons-cli',
    [COMPRESSION],
    PACKAGE_ARGS,
  ),
  generating(
    'generate-package-spec',
    "write a package's spec",
    "gjp generate-package-spec src/commons-cli --filter 'commons-*.jar'",
    [{ flags: '-f, --filter <glob>', description: FILTER, repeats: true }, ...SPEC_OPTIONS],
    PACKAGE_ARGS,
  ),
  {
    name: 'resolve',
    summary: 'review merge conflicts',
    example: 'gjp resolve --take mine',
    options: [
      {
        flags: '--take <side>',
        description: 'settle every conflict one way, without asking',
        choices: ['mine', 'generated'],
      },
    ],
    load: async () => (await import('./resolve.js')).resolve,
  },
  {
    name: 'history',
    summary: 'list the steps taken',
    example: 'gjp history',
    load: async () => (await import('./history.js')).history,
  },
  {
    name: 'undo',
    summary: 'take back the last step, keeping edits made since',
    example: 'gjp undo',
    load: async () => (await import('./history.js')).undo,
  },
  {
    name: 'lint',
    args: '[package]',
    summary: "check against the distributions' Java guidelines",
    example: 'gjp lint --json',
    load: async () => (await import('./lint.js')).lint,
  },
  {
    name: 'verify',
    args: '[package]',
    summary: 'rebuild output/ with no network, then install and run it',
    example: 'gjp verify commons-cli',
    options: [
      CHECK,
      { flags: '--jdk <release|dir>', description: "build with this JDK in place of the dry run's" },
    ],
    load: async () => (await import('./verify.js')).verify,
  },
  {
    name: 'repair',
    args: '[package]',
    summary: "mend a package's failing build, then generate and verify",
    example: 'gjp repair src/commons-cli',
    options: [
      ...UNATTENDED_OPTIONS,
      { flags: '--list', description: 'only list the repairs that were made' },
      { flags: '--undo <number>', description: 'take one of them back' },
    ],
    load: async () => (await import('./repair.js')).repair,
  },
  {
    name: 'patch',
    args: '<message>',
    summary: 'keep edits to the sources as a numbered patch',
    example: "gjp patch 'Fix the build with Java 17'",
    options: [
      { flags: '--from-dry-run', description: 'take the edits that were made during the last dry run' },
    ],
    load: async () => (await import('./sources.js')).patch,
  },
  {
    name: 'change-sources',
    args: '<source>',
    summary: 'move to a new release: carry patches over, build and generate',
    example: 'gjp change-sources ~/Downloads/commons-cli-1.10.0-src.tar.gz',
    options: [{ flags: '--name <name>', description: 'which package, where there are several' }, ...LIMITS],
    load: async () => (await import('./sources.js')).changeSources,
  },
  {
    name: 'purge-jars',
    summary: 'move the jars in the sources to the kit, and leave links',
    example: 'gjp purge-jars',
    load: async () => (await import('./sources.js')).purgeJars,
  },
  {
    name: 'get-pom',
    args: '<jar>',
    summary: 'find the POM of a jar, NAME-VERSION or GROUP:ARTIFACT:VERSION',
    example: 'gjp get-pom kit/jars/junit-3.8.1.jar',
    options: [
      {
        flags: '--search-url <url>',
        description: 'a service that answers /solrsearch/select',
        repeats: true,
      },
    ],
    load: async () => (await import('./lookups.js')).getPom,
  },
  {
    name: 'get-parent-pom',
    args: '<pom>',
    summary: 'print the parent of a POM, given by file or URL',
    example: 'gjp get-parent-pom pom.xml >parent.pom',
    load: async () => (await import('./lookups.js')).getParentPom,
  },
  {
    name: 'get-source-address',
    args: '<pom>',
    summary: "print the address of a POM's git or Subversion repository",
    example: 'gjp get-source-address junit-3.8.1.pom',
    load: async () => (await import('./lookups.js')).getSourceAddress,
  },
  {
    name: 'get-source',
    args: '<pom> [address] [directory]',
    summary: "fetch a POM's sources jar, or check out its release's tag",
    example: 'gjp get-source junit-3.8.1.pom',
    load: async () => (await import('./lookups.js')).getSource,
  },
  {
    name: 'get-maven-source-jars',
    summary: 'fetch the sources of every jar in the kit',
    example: 'gjp get-maven-source-jars',
    load: async () => (await import('./kit.js')).sourceJars,
  },
  {
    name: 'obs link',
    args: '<dir>',
    summary: 'tie output/ to the osc checkout of an OBS project',
    example: 'gjp obs link ~/obs/home:me',
    load: async () => (await import('./obs.js')).link,
  },
  {
    name: 'obs commit',
    summary: 'submit output/ with osc, the kit first',
    example: "gjp obs commit -m 'Update to 1.1'",
    options: [{ flags: '-m, --message <text>', description: 'the commit message' }],
    load: async () => (await import('./obs.js')).commit,
  },
  {
    name: 'set-up-nonet-user',
    summary: 'make a user, nonet, that cannot reach the network',
    example: 'gjp set-up-nonet-user',
    load: async () => (await import('./nonet.js')).nonetCommand('set-up'),
  },
  {
    name: 'tear-down-nonet-user',
    summary: 'remove that user and its firewall rules',
    example: 'gjp tear-down-nonet-user',
    load: async () => (await import('./nonet.js')).nonetCommand('tear-down'),
  },
  {
    name: 'doctor',
    summary: 'check this machine for the tools that packaging needs',
    example: 'gjp doctor',
    load: async () => (await import('./doctor.js')).doctor,
  },
  {
    name: 'completion',
    args: '<shell>',
    summary: 'print the completion script for bash or zsh',
    example: 'source <(gjp completion bash)',
    load: async () => (await import('./manual.js')).completionCommand(COMMANDS),
  },
  {
    name: 'manual',
    summary: 'print the man page',
    example: 'gjp manual | man -l -',
    load: async () => (await import('./manual.js')).manualCommand(COMMANDS),
  },
  {
    name: 'demo',
    args: '[dir]',
    summary: 'package the bundled example',
    example: 'gjp demo',
    load: async () => (await import('./demo.js')).demo,
  },
];
