// Installs a package's RPMs with no kit, no sources and no network, and gathers what the checks decide on.
import { mkdtempSync } from 'node:fs';
import { type Jdk, majorVersion } from '../../java/jdk.js';
import { distinct, oneLine } from '../../system/text.js';
import type { Work } from '../../system/work.js';
import type { Sandbox } from '../sandbox.js';
import { addJava, chooseRelease } from './java-runtime.js';
import { type InstalledFiles, LAUNCHER, readInstalledFiles } from './read-files.js';
import { requiredJava } from './requirements.js';
import { InstalledRoot } from './root.js';
import { filesOf, readRpmHeader, type RpmHeader } from './rpm-header.js';
import { type Launch, type NamedRun, runTests, startLaunchers } from './run-commands.js';
import { addStandIns, chooseStandIns, type KitLibrary } from './stand-ins.js';

const SET_UP_MS = 60_000;

export interface Installation extends InstalledFiles {
  rpms: RpmHeader[];
  /** The third-party libraries of the build. */
  libraries: KitLibrary[];
  standIns: KitLibrary[];
  /** The release that the launchers ran on. */
  javaRelease?: number;
  launches: Launch[];
  tests: NamedRun[];
  /** Why the launchers and tests could not be run, if there are any. */
  obstacle?: string;
}

export interface InstallRequest {
  rpmFiles: string[];
  /** The packager's own test commands. */
  tests: string[];
  libraries: KitLibrary[];
}

function chooseJdk(sandbox: Sandbox, required: number | undefined): Jdk | undefined {
  if (sandbox.hasGivenJdk || required === undefined) return sandbox.jdk;
  const installed = sandbox.jdks;
  const release = chooseRelease([...installed.keys()], required);
  return release === undefined ? undefined : installed.get(release);
}

async function findObstacle(root: InstalledRoot, work: Work): Promise<string | undefined> {
  const { status, output } = await root.run(['true'], SET_UP_MS, work);
  return status === 0 ? undefined : `this machine cannot enter the installed system (${oneLine(output)})`;
}

export async function install(sandbox: Sandbox, request: InstallRequest, work: Work): Promise<Installation> {
  const rpms = await Promise.all(request.rpmFiles.map(readRpmHeader));
  const { libraries } = request;
  const standIns = chooseStandIns(rpms, libraries);
  const required = requiredJava(rpms);
  const jdk = chooseJdk(sandbox, required);
  const files = filesOf(rpms);

  async function freshRoot(): Promise<InstalledRoot> {
    const root = new InstalledRoot(mkdtempSync(sandbox.path('installed-')));
    for (const rpm of request.rpmFiles) await root.unpack(rpm, work);
    addStandIns(root, rpms, standIns);
    if (jdk) addJava(root, jdk, sandbox.jdks);
    root.addSystem(new Set(files.flatMap(({ kind, path }) => (kind === 'folder' ? path : []))));
    return root;
  }

  const root = await freshRoot();
  const installation: Installation = {
    ...(await readInstalledFiles(root, rpms, jdk ?? sandbox.jdk, work)),
    rpms,
    libraries,
    standIns,
    javaRelease: jdk?.version === undefined ? undefined : majorVersion(jdk.version),
    launches: [],
    tests: [],
  };
  const launchers = distinct(
    files.flatMap(({ kind, path }) => (kind !== 'folder' && LAUNCHER.test(path) ? path : [])),
  );
  if (launchers.length + request.tests.length === 0) return installation;
  const lacksJava = !jdk && required !== undefined;
  const obstacle = lacksJava
    ? `no JDK of release ${required} or later is installed`
    : await findObstacle(root, work);
  if (obstacle) return { ...installation, obstacle };
  return {
    ...installation,
    launches: await startLaunchers(root, launchers, work),
    // The launchers may have left lock files or data behind.
    tests: request.tests.length > 0 ? await runTests(await freshRoot(), request.tests, work) : [],
  };
}
