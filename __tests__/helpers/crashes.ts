import { readFileSync } from 'node:fs';
import { QUICK } from './projects';
import { expectRefusal, GJP, REPO, type Workspace } from './workspace';

/** Everything that the packager can see of the project, but for the times that it records. */
const VISIBLE = `cd galaxy; git fsck --strict --no-dangling 2>&1; git status --porcelain; git tag; git log --format=%s
  find . -path ./.git -prune -o -printf '%p %y %m %l\\n' | sort
  find . -path ./.git -prune -o -type f -print0 | sort -z | xargs -0 sed -sE 's/"finishedAt".*//' | sha1sum`;

/** Whatever is in output/ must be whole. */
const OUTPUT_IS_WHOLE = `for file in $(find galaxy/output -type f 2>/dev/null); do cmp "$file" "reference/\${file#galaxy/}"; done`;

/** Object ids, scratch names and process ids differ from run to run. */
const withoutIds = (write: string) => write.replace(/[\da-f]{2}\/[\da-f]{38}|[\da-f-]{36}|\d+/g, 'ID');

export const SOURCES = { ...QUICK, 'notes/mine.txt': 'my work\n' };

/** Each fault costs two runs of the command, so only a sample is struck unless GJP_EVERY_WRITE is set. */
const SAMPLE_STRIDE = process.env.GJP_EVERY_WRITE ? 1 : 8;

/**
 * Runs a command failing at one of its writes, and then again. Each time the project must end up as after an
 * undisturbed run. Writes that only fill the scratch folder or add an object are alike, so every `stride`th of
 * those is taken. The sample always holds both sides of the commit point, and the last write.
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
  const writes = logged();
  const done = writes.findLastIndex((write) => /^unlinkSync .*pending\.json/.test(write));
  const isUnseen = (write: string) => /\.git\/(gjp\/scratch|objects)\/| \d+$/.test(write);
  const needsSpace = (write: string) => !/^(unlink|rmdir|chmod)Sync/.test(write);
  const commitPoint = writes.findLastIndex((write) => /^renameSync .*pending/.test(write));
  const isDecisive = (at: number) => [commitPoint, commitPoint + 1, done].includes(at);
  const boundaries = writes
    .slice(0, done + 1)
    .map((write, at) => ({ write, at }))
    .filter(({ write, at }) => !isUnseen(write) || isDecisive(at) || at % stride === 0)
    .filter(({ write }) => fault === 'kill' || needsSpace(write))
    .filter(({ at }, index) => isDecisive(at) || index % SAMPLE_STRIDE === 0);
  expect(boundaries.filter(({ write }) => !isUnseen(write))).not.toEqual([]);

  for (const { write, at } of boundaries) {
    await reset();
    const first = await injected({ FAULT: fault, FAULT_AT: `${at + 1}`, FAULT_LOG: space.path('writes') });
    expect(withoutIds(logged()[at])).toBe(withoutIds(write));
    if (fault === 'full') expectRefusal(first, /The disk is full/);
    else expect(first.status).toBe(137);
    await space.sh(`${OUTPUT_IS_WHOLE}; [ ! -f galaxy/gjp.json ] || git -C galaxy fsck --no-dangling 2>&1`);
    await space.gjp(...args);
    expect(`${write}\n${await space.sh(VISIBLE)}`).toBe(`${write}\n${expected}`);
  }
}
