import { mkdtempSync } from 'node:fs';
import { buildOnFarm, querying } from './farm';
import type { Workspace } from './workspace';

/** Runs `verify`, and checks that a build with none of the product's code comes to the same end. */
export async function verdict(space: Workspace, ...args: string[]) {
  const result = await space.tryGjp('--json', 'verify', ...args);
  if (!result.stdout) throw new Error(result.stderr);
  const farm = await buildOnFarm(space);
  expect(`${result.stderr}\nfarm built it: ${farm.status === 0}`).toBe(
    `${result.stderr}\nfarm built it: ${result.status === 0}`,
  );
  return { ...JSON.parse(result.stdout), ...result, farm };
}

/** Generates and verifies, then unpacks the RPMs. GJP_CROSS_CHECK=1 asks for the second opinion here too. */
export async function expectVerified(space: Workspace) {
  await space.gjp('generate-all');
  const { ok, packages } = await (process.env.GJP_CROSS_CHECK ? verdict(space) : space.json('verify'));
  if (!ok) throw new Error(space.read(packages[0].log).slice(-4000));
  const root = mkdtempSync(`${space.root}/unpacked-`);
  const rpms = packages.flatMap((each) => each.rpms).filter((rpm) => !rpm.endsWith('.src.rpm'));
  await space.sh(rpms.map((rpm) => `rpm2cpio ${rpm} | cpio --quiet -iduD ${root}`).join('\n'));
  return { root, query: querying(space, 'rpms/*'), packages };
}

/** Recording the same build into an empty kit must give the same archive. */
export async function expectSameKitAgain(space: Workspace, name: string, stores: string) {
  const sum = 'sha256sum <output/galaxy-kit/galaxy-kit.tar.xz';
  const first = await space.sh(sum);
  await space.sh(`cd kit; rm -rf ${stores}`);
  await space.gjp('-C', `src/${name}`, 'dry-run', '--replay');
  await space.gjp('generate-all', '--full');
  expect(await space.sh(sum)).toBe(first);
}
