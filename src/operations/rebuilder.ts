// One rebuild of the kit or of a package in the sandbox, with all that is checked afterwards.
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { packageOfProgram } from '../package/build-requires.js';
import { type Project, RESULTS, specPath } from '../project/layout.js';
import { kitName, kitSpecPath, type Settings } from '../project/settings.js';
import { Snapshots } from '../project/snapshots.js';
import { type Recording, requireRecording } from '../recording/recording.js';
import { diagnose, type Diagnosis, notProduced, toDiagnosis } from '../repair/diagnosis.js';
import type { Builder, Built } from '../sandbox/builders.js';
import type { CheckResult } from '../sandbox/checks/check.js';
import { compareProduced, type Comparison } from '../sandbox/comparison.js';
import type { Job } from '../sandbox/job.js';
import { KitCache } from '../sandbox/kit-cache.js';
import type { RpmlintReport } from '../sandbox/rpmlint.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { dependencyNames, parseSpec } from '../spec/parse.js';
import { both } from '../system/concurrency.js';
import { makeFolder, moveIntoPlace, readIfPresent, remove } from '../system/files.js';
import { listSome } from '../system/text.js';
import type { Work } from '../system/work.js';
import { checkInstalled } from './check-installed.js';
import { previewPackage } from './preview.js';

export interface Rebuild {
  name: string;
  /** It was built, and no check failed. */
  ok: boolean;
  isBuilt: boolean;
  /** The kit has not changed, so its RPMs and rpmlint's report are those of an earlier run. */
  isReused?: boolean;
  /** These paths are from the project's root. */
  log: string;
  rpms: string[];
  /** Why it failed. */
  diagnoses: Diagnosis[];
  /** Of the installed package. The kit has none. */
  checks: CheckResult[];
  /** Programs that this machine has and a farm would not. */
  undeclaredTools?: { program: string; package: string }[];
  comparison?: Comparison;
  rpmlint?: RpmlintReport;
}

const specOf = ({ name, sources }: Job): string => readIfPresent(`${sources}/${name}.spec`)!.toString();

function undeclaredTools(called: string[], spec: string): Rebuild['undeclaredTools'] {
  const required = dependencyNames(parseSpec(spec), 'BuildRequires');
  return called
    .map((program) => ({ program, package: packageOfProgram(program)! }))
    .filter((tool) => !required.includes(tool.package) && !required.includes(`/usr/bin/${tool.program}`));
}

export class Rebuilder {
  constructor(
    private readonly project: Project,
    private readonly settings: Settings,
    private readonly sandbox: Sandbox,
    private readonly builder: Builder,
    private readonly work: Work,
  ) {}

  private newJob(name: string): Job {
    const results = this.project.path(RESULTS, name);
    return {
      name,
      sources: this.sandbox.receive(this.project, name),
      logFile: `${results}/build.log`,
      rpmlintLog: `${results}/rpmlint.log`,
    };
  }

  /** Removes the results of the last run. */
  private start({ name, logFile }: Job): void {
    this.work.progress({ label: `Rebuilding ${name} with no network` });
    remove(dirname(logFile));
    makeFolder(dirname(logFile));
    writeFileSync(logFile, '');
  }

  /** Without a recording, the job is the kit's. */
  private failure(job: Job, { output }: Built, recording?: Recording): Rebuild {
    const { project, settings, sandbox, builder } = this;
    const { name } = job;
    const spec = { path: recording ? specPath(name) : kitSpecPath(settings), text: specOf(job) };
    const diagnoses = diagnose(output, {
      name,
      projectRoot: project.root,
      homes: sandbox.homes,
      sandboxRoot: sandbox.path(),
      recordedJava: recording?.javaVersion,
      sandboxJava: sandbox.jdk?.version,
      spec: builder.method === 'rpmbuild' ? spec : undefined,
      produced: Object.keys(recording?.produced ?? {}),
    });
    return {
      name,
      ok: false,
      isBuilt: false,
      log: project.relative(job.logFile),
      rpms: [],
      diagnoses,
      checks: [],
    };
  }

  /** Moves the RPMs out of the sandbox. They are kept after a failed check too, for the packager to look into. */
  private success({ name, logFile }: Job, built: Pick<Built, 'rpms'>, checks: CheckResult[] = []): Rebuild {
    const rpms = built.rpms.map((rpm) => {
      const path = `${RESULTS}/${name}/${basename(rpm)}`;
      moveIntoPlace(rpm, this.project.path(path));
      return path;
    });
    const diagnoses = checks
      .filter(({ outcome }) => outcome === 'failed')
      .map(({ message, nextStep = '' }) =>
        toDiagnosis('failed-check', { message, manualStep: nextStep }, name),
      );
    const log = this.project.relative(logFile);
    return { name, ok: diagnoses.length === 0, isBuilt: true, log, rpms, diagnoses, checks };
  }

  /** Installs the RPMs of an earlier run. Undefined where rpm refuses them. */
  private async reuseKit(job: Job, rpms: string[]): Promise<Rebuild | undefined> {
    const { project, builder, work } = this;
    work.progress({ label: `Installing ${job.name}, which has not changed` });
    if ((await builder.reuse?.installKit(job, rpms))?.status !== 0) return undefined;
    return {
      ...this.success(job, { rpms: [] }),
      isReused: true,
      rpms: rpms.map((rpm) => project.relative(rpm)),
      rpmlint: builder.rpmlint?.parse(readIfPresent(job.rpmlintLog)?.toString() ?? ''),
    };
  }

  private async lintKit(job: Job, built: Built, cache: KitCache | undefined): Promise<Rebuild> {
    const rpmlint = await this.builder.rpmlint?.run(job, built.rpms, this.work);
    const kit = { ...this.success(job, built), rpmlint };
    if (rpmlint || !this.builder.rpmlint) cache?.save();
    return kit;
  }

  /** Installs the kit in the sandbox and, if that succeeds, calls `buildPackages`. rpmlint reads the kit meanwhile. */
  async withKit(buildPackages: () => Promise<Rebuild[]>): Promise<[kit: Rebuild, packages: Rebuild[]]> {
    const { project, settings, builder } = this;
    const job = this.newJob(kitName(settings));
    const cache =
      builder.reuse && (await KitCache.open(project, settings, job.sources, builder.reuse.toolchain));
    const cached = cache?.find();
    const reused = cached && (await this.reuseKit(job, cached));
    if (reused) return [reused, await buildPackages()];

    this.start(job);
    const built = await builder.kit(job);
    if (built.status !== 0) return [this.failure(job, built), []];
    return both(this.lintKit(job, built, cache), buildPackages());
  }

  async package(name: string): Promise<Rebuild> {
    const { project, sandbox, builder, work } = this;
    const recording = await requireRecording(project, name);
    const job = this.newJob(name);
    this.start(job);
    sandbox.useRecordedJdk(recording);
    sandbox.replacePinnedJdks(specOf(job));
    const built = await builder.package(job);
    const called = sandbox.takeCalledPrograms();
    if (built.status !== 0) return this.failure(job, built, recording);

    const plan = await previewPackage(project, name, work);
    const comparison = built.buildRoot
      ? await compareProduced(built.buildRoot, plan, new Snapshots(project).store)
      : undefined;
    // With rpmbuild, %install has already failed if a file that it needs is missing.
    if (builder.method === 'build.sh' && comparison?.missing.length) {
      const diagnoses = [notProduced(name, listSome(comparison.missing))];
      return { ...this.failure(job, built, recording), diagnoses, comparison };
    }
    const [checks, rpmlint] = await both(
      checkInstalled(project, sandbox, plan, built, work),
      builder.rpmlint?.run(job, built.rpms, work),
    );
    return {
      ...this.success(job, built, checks),
      undeclaredTools: undeclaredTools(called, specOf(job)),
      comparison,
      rpmlint,
    };
  }
}
