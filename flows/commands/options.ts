import { DISTRIBUTION_IDS } from '../../src/project/settings.js';
import type { OptionSpec } from './command.js';

export const GLOBAL_OPTIONS: OptionSpec[] = [
  { flags: '-C <dir>', description: 'work as if started in this folder' },
  { flags: '--json', description: 'print the result as JSON' },
  { flags: '-y, --yes', description: 'answer yes to every confirmation' },
  { flags: '-v, --verbose', description: 'say what is being done' },
  { flags: '--very-verbose', description: 'the same as --verbose' },
  { flags: '--very-very-verbose', description: 'the same as --verbose' },
  { flags: '--large-xml', description: 'read POMs over 10 MB or 200 levels deep' },
];

export const DISTRO: OptionSpec = {
  flags: '--distro <name>',
  description: 'the distribution to package for',
  choices: DISTRIBUTION_IDS,
};
export const PACKAGER: OptionSpec = {
  flags: '--packager <name>',
  description: '"Name <email>", for changelogs and commits',
};
export const COMPRESSION: OptionSpec = {
  flags: '--compression <level>',
  description: 'fast, or smaller and much slower',
  choices: ['fast', 'best'],
};
export const NO_NETWORK: OptionSpec = {
  flags: '--no-network',
  description: 'leave it only loopback, as on a build farm',
};
export const CHECK: OptionSpec = {
  flags: '--check <command>',
  description: 'a test of the installed package, which verify runs',
  repeats: true,
};
export const JDK: OptionSpec = {
  flags: '--jdk <release>',
  description: 'the Java release to build with, such as 17',
};
export const FULL = 'write one archive of the whole kit, not an increment';
export const FILTER = 'install the produced files that match; !GLOB leaves files out';

export const SECRETS: OptionSpec[] = [
  { flags: '--keep-examples', description: 'keep values such as password=changeme in build.sh' },
  { flags: '--omit-secrets', description: 'leave out every value that looks like a secret' },
];

export const LIMITS: OptionSpec[] = [
  { flags: '--max-size <size>', description: 'unpack up to this much, such as 20G' },
  { flags: '--max-entries <count>', description: 'unpack up to this many files' },
];

export const SPEC_OPTIONS: OptionSpec[] = [
  DISTRO,
  PACKAGER,
  {
    flags: '--set <field=value>',
    description: 'set version, license, summary, description, url or source',
    repeats: true,
  },
  {
    flags: '--kind <kind>',
    description: 'what the package is, in place of what was detected',
    choices: ['library', 'application'],
  },
  { flags: '--launcher <name=main-class>', description: 'name a command, or add one', repeats: true },
  { flags: '--java-options <text>', description: 'JVM options for the commands' },
  {
    flags: '--service <launcher>',
    description: 'write a systemd unit and a system user for a command',
    repeats: true,
  },
  {
    flags: '--install <glob=destination>',
    description: 'install produced or source files there',
    repeats: true,
  },
  {
    flags: '--requires <package>',
    description: 'a further package that it needs when it runs',
    repeats: true,
  },
  {
    flags: '--style <style>',
    description: "build with the kit, or with the distribution's own Maven",
    choices: ['kit', 'xmvn'],
  },
  {
    flags: '--dependencies <where>',
    description: "require the distribution's jars, or install private copies",
    choices: ['system', 'bundled'],
  },
  {
    flags: '--build-requires <package>',
    description: 'the further packages that the build needs, in place of those given before',
    repeats: true,
  },
  {
    flags: '--add-build-requires <package>',
    description: 'one more package that the build needs, beside those given before',
    repeats: true,
  },
  {
    flags: '--alias <artifacts=group:artifact>',
    description: 'also provide artifacts under other coordinates',
    repeats: true,
  },
  {
    flags: '--jar-name <artifacts=name>',
    description: 'also install a jar under another name',
    repeats: true,
  },
  {
    flags: '--subpackage <artifacts=name>',
    description: 'move artifacts to a subpackage; :=@module makes one a module',
    repeats: true,
  },
  { flags: '--skip-artifact <artifacts>', description: 'leave artifacts out', repeats: true },
  {
    flags: '--compat-version <version>',
    description: 'make a compatibility package, with versioned jars',
    repeats: true,
  },
  CHECK,
  { flags: '--ee-api <name>', description: 'provide an EE API, such as javax.servlet', repeats: true },
  {
    flags: '--strip-class-path',
    description: "take Class-Path out of the jars' manifests; fail if one is signed",
  },
  { flags: '--keep-class-path', description: "leave Class-Path in the jars' manifests" },
  {
    flags: '--remove-parent <artifact>',
    description: 'with xmvn: take a parent out of the POMs',
    repeats: true,
  },
  { flags: '--remove-plugin <artifact>', description: 'with xmvn: take a plugin out', repeats: true },
  { flags: '--remove-dep <artifact>', description: 'with xmvn: take a dependency out', repeats: true },
  { flags: '--disable-module <folder>', description: 'with xmvn: leave a module out', repeats: true },
];

// `package` takes each of these lists too.
export const INIT_OPTIONS: OptionSpec[] = [DISTRO, PACKAGER];
export const ADD_OPTIONS: OptionSpec[] = [
  { flags: '--name <name>', description: "the package's name" },
  ...LIMITS,
];
export const GENERATE_OPTIONS: OptionSpec[] = [
  { flags: '--filter <glob>', description: FILTER, repeats: true },
  { flags: '--full', description: FULL },
  { flags: '-f [glob]', description: '--filter with a glob, and --full without' },
  COMPRESSION,
  ...SPEC_OPTIONS,
];
export const UNATTENDED_OPTIONS: OptionSpec[] = [
  { flags: '--script <commands>', description: "build with these, in the build file's folder" },
  { flags: '--test-timeout <seconds>', description: 'take a test class for hanging after this long (300)' },
];
