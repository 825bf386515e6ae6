import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { packageOfProgram } from '../package/build-requires.js';
import { packageFolder, type Project, RESULTS } from '../project/layout.js';
import { choicesFor, readSettings } from '../project/settings.js';
import { Snapshots } from '../project/snapshots.js';
import { readState } from '../project/state.js';
import { requireNoDryRun } from '../recording/dry-run.js';
import { requireRecording } from '../recording/recording.js';
import { diagnose, type Diagnosis, notProduced } from '../repair/diagnosis.js';
import { type Builder, type Built, chooseBuilder, type Job } from '../sandbox/builders.js';
import { compareProduced, type Comparison } from '../sandbox/comparison.js';
import { noteProof, stampOfOutput } from '../sandbox/proof.js';
import { type RpmlintReport, runRpmlint } from '../sandbox/rpmlint.js';
import { Sandbox } from '../sandbox/sandbox.js';
import { dependencyNames, parseSpec } from '../spec/parse.js';
import { ConflictsRemain, Problem } from '../system/errors.js';
import { isFile, makeFolder, moveIntoPlace, readIfPresent, remove } from '../system/files.js';
import { requireIsolation } from '../system/isolation.js';
import { listSome } from '../system/text.js';
import type { Work } from '../system/work.js';
import { isBehind, readStatus, type Status } from './status.js';

export interface Rebuild {
  name: string;
  ok: boolean;
  /** These paths are from the project's root. */
  log: string;
  rpms: string[];
  /** Why it failed. */
  diagnoses: Diagnosis[];
  /** Programs that this machine has and a farm would not. */
  undeclaredTools?: { program: string; package: string }[];
  comparison?: Comparison;
  rpmlint?: RpmlintReport;
}

export interface Verification {
  ok: boolean;
  method: Builder['method'];
  kit: Rebuild;
  packages: Rebuild[];
  /** output/ was behind the project, so the result holds only for output/ as it is. */
  isStale: boolean;
  /** Packages of style xmvn, which only the distribution's own Maven can build. */
  notBuilt: string[];
}

export interface VerifyRequest {
  /** Without it, every package that has been generated. */
  name?: string;
  javaHome?: string;
}

class Run {
  constructor(
    private readonly project: Project,
    private readonly sandbox: Sandbox,
    private readonly builder: Builder,
    private readonly work: Work,
  ) {}

  private job(name: string): Job {
    this.work.progress({ label: `Rebuilding ${name} with no network` });
    const results = this.project.path(RESULTS, name);
    remove(results);
    const logFile = `${makeFolder(results)}/build.log`;
    writeFileSync(logFile, '');
    return { name, sources: this.sandbox.receive(this.project, name), logFile };
  }

  private conclude({ name, logFile }: Job, built: Built, recordedJava?: string): Rebuild {
    const { project, sandbox } = this;
    const ok = built.status === 0;
    const rpms = built.rpms.map((rpm) => {
      const path = `${RESULTS}/${name}/${basename(rpm)}`;
      moveIntoPlace(rpm, project.path(path));
      return path;
    });
    const circumstances = {
      name,
      projectRoot: project.root,
      homes: sandbox.homes,
      sandboxRoot: sandbox.path(),
      recordedJava,
      sandboxJava: sandbox.jdk?.version,
    };
    return {
      name,
      ok,
      log: project.relative(logFile),
      rpms,
      diagnoses: ok ? [] : diagnose(built.output, circumstances),
    };
  }

  async kit(name: string): Promise<Rebuild> {
    const job = this.job(name);
    return this.conclude(job, await this.builder.kit(job));
  }

  async package(name: string): Promise<Rebuild> {
    const { project, sandbox, work } = this;
    const recording = await requireRecording(project, name);
    const job = this.job(name);
    const spec = readIfPresent(`${job.sources}/${name}.spec`)!.toString();
    sandbox.replacePinnedJdks(spec);
    const built = await this.builder.package(job);
    const required = dependencyNames(parseSpec(spec), 'BuildRequires');
    const undeclaredTools = sandbox
      .takeCalledPrograms()
      .map((program) => ({ program, package: packageOfProgram(program)! }))
      .filter((tool) => !required.includes(tool.package) && !required.includes(`/usr/bin/${tool.program}`));
    if (built.status !== 0) return this.conclude(job, built, recording.javaVersion);

    const rpmlint = await runRpmlint(sandbox, built.rpms, project.path(RESULTS, name, 'rpmlint.log'), work);
    const comparison = built.buildRoot
      ? await compareProduced(
          `${built.buildRoot}/${packageFolder(name)}`,
          recording,
          new Snapshots(project).store,
        )
      : undefined;
    const rebuild = { ...this.conclude(job, built), undeclaredTools, comparison, rpmlint };
    // With rpmbuild, %install has checked for what matters.
    const unmade = this.builder.method === 'build.sh' ? (comparison?.missing ?? []) : [];
    return unmade.length === 0
      ? rebuild
      : { ...rebuild, ok: false, diagnoses: [notProduced(name, listSome(unmade))] };
  }
}

function packagesToVerify(project: Project, status: Status, wanted?: string): string[] {
  const hasSpec = (name: string): boolean => isFile(project.path('output', name, `${name}.spec`));
  const names = status.packages
    .map(({ name }) => name)
    .filter((name) => (wanted === undefined || name === wanted) && hasSpec(name));
  if (names.length > 0 && hasSpec(status.kit.name)) return names;
  throw new Problem(`There is nothing in output/ to verify${wanted === undefined ? '' : ` for ${wanted}`}.`, [
    `Next: ${status.next}`,
  ]);
}

/** Rebuilds from output/ alone, as a build farm would. */
export async function verify(
  project: Project,
  { name, javaHome }: VerifyRequest,
  work: Work,
): Promise<Verification> {
  await requireNoDryRun(project);
  const status = await readStatus(project, work);
  if (status.conflicts.length > 0) throw new ConflictsRemain(status.conflicts);
  const [settings, generated] = [await readSettings(project), packagesToVerify(project, status, name)];
  const notBuilt = generated.filter((each) => choicesFor(settings, each).style === 'xmvn');
  const names = generated.filter((each) => !notBuilt.includes(each));
  if (names.length === 0) {
    throw new Problem(
      `${notBuilt.join(', ')} was not built: a spec of style xmvn needs the distribution's own Maven and libraries.`,
      ['Build it with mock or Koji. `gjp lint` checks it here.'],
    );
  }
  const isStale = [status.kit, ...status.packages.filter((found) => names.includes(found.name))].some(
    isBehind,
  );
  await requireIsolation();

  const sandbox = new Sandbox(project, javaHome);
  try {
    const builder = await chooseBuilder(sandbox, await readState(project), settings.distribution, work);
    const run = new Run(project, sandbox, builder, work);
    for (const each of names) noteProof(project, each, undefined);
    const kit = await run.kit(status.kit.name);
    const packages: Rebuild[] = [];
    for (const each of kit.ok ? names : []) {
      const stamp = stampOfOutput(project, each, kit.name);
      packages.push(await run.package(each));
      if (packages.at(-1)!.ok) noteProof(project, each, stamp);
    }
    return {
      ok: [kit, ...packages].every(({ ok }) => ok),
      method: builder.method,
      kit,
      packages,
      isStale,
      notBuilt,
    };
  } finally {
    sandbox.close();
  }
}
