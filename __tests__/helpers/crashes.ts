import { readFileSync } from 'node:fs';
import { QUICK } from './projects';
import { expectRefusal, GJP, REPO, type Workspace } from './workspace';

/** Everything that the packager can see of the project, but for the times that it records. */
const VISIBLE = `cd galaxy; git fsck --strict --no-dangling 2>&1; git status --porcelain; git tag; git log --format=%s
  find . -path ./.git -prune -o -printf '%p %y %m %l\\n' | sort
  find . -path ./.git -prune -o -type f -print0 | sort -z | xargs -0 sed -sE 's/"finishedAt".*//' | sha1sum`;

/** Whatever is in output/ must be whole. */
const OUTPUT_IS_WHOLE = `for file in $(find galaxy/output -type f 2>/dev/null); do cmp "$file" "reference/\${file#galaxy/}"; done`;

export const SOURCES = { ...QUICK, 'notes/mine.txt': 'my work\n' };

/**
 * Runs a command once for each write that it makes, failing at that write, and then again. Each time the
 * project must end up as after an undisturbed run. Writes that only fill the scratch folder or add an
 * object are alike, so every `stride`th of those is taken.
 */
export async function surviveFaults(
  space: Workspace,
  fault: 'kill' | 'full',
  args: string[],
  stride = fault === 'kill' ? 15 : 25,
) {
  space.cwd = space.root;
  const injected = (env) =>
    space.run([process.execPath, '--require', `${REPO}/__tests__/helpers/fault-injector.cjs`, GJP, ...args], {
      env,
    });
  await space.sh('mkdir start; [ ! -d galaxy ] || cp -a galaxy start');
  const reset = () => space.sh('rm -rf galaxy; cp -a start/. .');
  await reset();
  expect((await injected({ FAULT_LOG: space.path('writes') })).status).toBe(0);
  const expected = await space.sh(VISIBLE);
  await space.sh('cp -a galaxy reference');

  const logged = () => readFileSync(space.path('writes'), 'utf8').trimEnd().split('\n');
  const endsStep = (write: string) => /^unlinkSync .*pending\.json/.test(write);
  const writes = logged();
  const done = writes.findLastIndex(endsStep);
  const isUnseen = (write: string) => /\.git\/(gjp\/scratch|objects)\/| \d+$/.test(write);
  const boundaries = writes
    .slice(0, done + 1)
    .flatMap((write, at) => (!isUnseen(write) || at % stride === 0 ? at + 1 : []));
  let struck = 0;
  for (const at of boundaries.filter((_, index) => fault === 'kill' || index % 2 === 0)) {
    await reset();
    const first = await injected({ FAULT: fault, FAULT_AT: `${at}`, FAULT_LOG: space.path('writes') });
    // A commit's id decides whether its folder exists already, so a run may end a write sooner.
    const stepsEnded = logged()
      .slice(0, at - 1)
      .filter(endsStep).length;
    if (first.status === 0 || stepsEnded === writes.filter(endsStep).length) continue;
    struck++;
    if (fault === 'full') expectRefusal(first, /The disk is full/);
    await space.sh(`${OUTPUT_IS_WHOLE}; [ ! -f galaxy/gjp.json ] || git -C galaxy fsck --no-dangling 2>&1`);
    await space.gjp(...args);
    expect(`${writes[at - 1]}\n${await space.sh(VISIBLE)}`).toBe(`${writes[at - 1]}\n${expected}`);
  }
  expect(struck).toBeGreaterThan(fault === 'kill' ? 10 : 3);
}
