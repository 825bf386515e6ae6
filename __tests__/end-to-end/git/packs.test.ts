import { buffer } from 'node:stream/consumers';
import { hashObject } from '../../../src/git/object-format';
import { Packs } from '../../../src/git/packs';
import { Workspace } from '../../helpers/workspace';

const HISTORY = `git init -q; git config user.name t; git config user.email t@example.org
  seq 100000 >numbers; : >empty; head -c 3000000 /dev/urandom >noise
  for round in 1 2 3 4 5; do sed -i "$((round * 17000))s/$/ changed/" numbers; git add .; git commit -qm $round; done
  git tag -am note five`;

test.each([
  ['deltas by offset', 'git repack -adq'],
  ['deltas by name', 'git -c repack.useDeltaBaseOffset=false repack -adq'],
  [
    '64-bit offsets',
    'git repack -adq; cd .git/objects/pack; rm -f *.idx; git index-pack --index-version=2,100 *.pack',
  ],
])('every object of a pack with %s is read as git stored it', async (_, repack) => {
  const space = new Workspace();
  await space.sh(`${HISTORY}; ${repack}`);
  const packs = new Packs(space.path('.git/objects/pack'));
  expect(await space.sh('git verify-pack -v .git/objects/pack/*.idx')).toContain('chain length = 1');
  for (const oid of (await space.sh("git cat-file --batch-all-objects --batch-check='%(objectname)'")).split(
    '\n',
  )) {
    const { type, content } = packs.read(oid);
    expect(hashObject(type, content)).toBe(oid);
  }
  const noise = await space.sh('git rev-parse HEAD:noise');
  expect(hashObject('blob', await buffer(packs.stream(noise, 65536)))).toBe(noise);
  expect(packs.read('0'.repeat(40))).toBeUndefined();
});
