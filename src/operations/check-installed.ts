import type { InstallPlan } from '../package/install-plan.js';
import { type Project, RESULTS } from '../project/layout.js';
import type { Built } from '../sandbox/builders.js';
import { type CheckResult, notChecked } from '../sandbox/checks/check.js';
import { runChecks } from '../sandbox/checks/checks.js';
import { install, type Installation } from '../sandbox/installed/install.js';
import type { KitLibrary } from '../sandbox/installed/stand-ins.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { isFile } from '../system/files.js';
import { findProgram } from '../system/programs.js';
import type { Work } from '../system/work.js';

export const CHECKS_LOG = 'checks.log';

const NEEDED_PROGRAMS = ['rpmbuild', 'rpm2cpio', 'cpio'];
const NOT_FOR_USERS = /\.(no)?src\.rpm$|-debug(info|source)-[^/]*$/;

function kitLibraries(project: Project, { libraries }: InstallPlan, built: Built): KitLibrary[] {
  return libraries.map(({ groupId, artifactId, classifier, source }) => {
    const places = source
      ? [built.buildRoot ?? [], project.root].flat().map((root) => `${root}/${source}`)
      : [];
    return { groupId, artifactId, classifier, file: places.find(isFile) };
  });
}

function checksLog(checks: CheckResult[], { launches, tests }: Installation): string {
  return [
    ...checks.map(({ name, outcome, message }) => `${outcome} ${name}: ${message}\n`),
    ...[...launches, ...tests].map(({ command, output }) => `\n$ ${command}\n${output}`),
  ].join('');
}

/** Installs the RPMs that were just built, starts their launchers, and checks their files. */
export async function checkInstalled(
  project: Project,
  sandbox: Sandbox,
  plan: InstallPlan,
  built: Built,
  work: Work,
): Promise<CheckResult[]> {
  const { name, choices } = plan;
  const absent = NEEDED_PROGRAMS.find((program) => !findProgram(program));
  if (absent)
    return [
      { name: 'install', ...notChecked(`Nothing was installed or run, because ${absent} is not installed.`) },
    ];
  work.progress({ label: `Installing and running ${name}` });
  const request = {
    rpmFiles: built.rpms.filter((rpm) => !NOT_FOR_USERS.test(rpm)),
    tests: choices.checks ?? [],
    libraries: kitLibraries(project, plan, built),
  };
  const installation = await install(sandbox, request, work);
  const checks = runChecks(installation);
  project.write(project.path(RESULTS, name, CHECKS_LOG), checksLog(checks, installation));
  return checks;
}
