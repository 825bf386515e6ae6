// Times the way from an archive to verified RPMs, beside its floor: the build itself, once online and once offline.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { createInterface } from 'node:readline';
import { PROJECTS, writeRelease } from './loop-projects.js';
import { gjp, inRepo, time } from './measure.js';
import { atMost, detail } from './report.js';

/** Each phase, with the line of `--verbose` that ends it. The last one ends with the command. */
const REBUILD_PHASES = [
  ['the offline rebuild', /^Wrote: \S+\/RPMS\/\w+\/(small|long)-1/],
  ['comparing, installing, checking and linting'],
];
const PACKAGE_PHASES = [
  ['adding the sources and Maven', /^Recording the build of/],
  ['the online build', /BUILD SUCCESS/],
  ['finishing the dry run', /^Finished dry run/],
  ['generating', /^Verifying /],
  ["building and installing the kit's RPM", /^Rebuilding (small|long) /],
  ...REBUILD_PHASES,
];
const VERIFY_PHASES = [
  ["checking and installing the kit's RPM", /^Rebuilding (small|long) /],
  ...REBUILD_PHASES,
];

/** Runs gjp, and returns the seconds of the whole and of each phase. */
async function timePhases(args, home, phases) {
  const start = performance.now();
  const child = spawn(process.execPath, [inRepo('dist/gjp.js'), '--verbose', ...args], {
    env: { ...process.env, HOME: home },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const now = () => (performance.now() - start) / 1000;
  const lines = [];
  for (const input of [child.stdout, child.stderr])
    createInterface({ input }).on('line', (text) => lines.push({ text, at: now() }));
  const [status] = await once(child, 'close');
  const seconds = now();
  if (status !== 0)
    throw new Error(`gjp ${args.join(' ')} failed:\n${lines.map(({ text }) => text).join('\n')}`);

  const ends = phases.map(([title, lastLine]) => {
    const end = lastLine ? lines.find(({ text }) => lastLine.test(text))?.at : seconds;
    if (end === undefined) throw new Error(`No line of the output ends the phase "${title}".`);
    return end;
  });
  return { seconds, phases: phases.map(([title], at) => [title, ends[at] - (ends[at - 1] ?? 0)]) };
}

function report(work, { seconds, phases }, floor, limit) {
  atMost(work, seconds, floor, limit);
  for (const [title, own] of phases) detail(`– ${title}`, own, `${Math.round((100 * own) / seconds)} %`);
}

/** A home folder with the packager's Maven settings, and no repository yet. */
function newHome(folder) {
  const [home, settings] = [mkdtempSync(`${folder}/home-`), '.m2/settings.xml'];
  mkdirSync(`${home}/.m2`);
  if (existsSync(`${homedir()}/${settings}`)) symlinkSync(`${homedir()}/${settings}`, `${home}/${settings}`);
  return home;
}

function bareMaven(archive, home, ...options) {
  const sources = mkdtempSync(`${home}/sources-`);
  time(['tar', '-xf', archive, '--strip-components=1'], sources);
  return time(
    ['mvn', '--batch-mode', `-Dmaven.repo.local=${home}/.m2/repository`, ...options, 'package'],
    sources,
  );
}

async function timeProject(name, folder) {
  const archive = writeRelease(name, folder);
  const homes = { empty: newHome(folder), warm: newHome(folder) };
  const online = bareMaven(archive, homes.warm);
  const offline = bareMaven(archive, homes.warm, '--offline');
  detail(`${name} build: bare Maven online, from an empty repository`, online);
  detail(`${name} build: bare Maven offline`, offline);

  for (const [state, home] of Object.entries(homes)) {
    const timed = await timePhases(['package', archive, `${home}/galaxy`], home, PACKAGE_PHASES);
    report(`${name} build: \`package\`, ${state} \`~/.m2\``, timed, ['both builds', online + offline], 1.15);
  }

  const root = `${homes.warm}/galaxy`;
  const spec = `${root}/src/${name}/${name}.spec`;
  writeFileSync(spec, readFileSync(spec, 'utf8').replace('\n%build\n', '\n%build\n# Edited.\n'));
  gjp(['generate-all'], root);
  const timed = await timePhases(['-C', root, 'verify'], homes.warm, VERIFY_PHASES);
  // Installing and checking take a fixed time, so the target is set only for a build of about a minute.
  report(
    `${name} build: \`verify\` after a spec edit`,
    timed,
    ['the offline build', offline],
    name === 'long' ? 1.3 : undefined,
  );
}

export async function loop(scratch) {
  for (const name of Object.keys(PROJECTS)) await timeProject(name, mkdtempSync(`${scratch}/loop-`));
}
