import { buildOnFarm } from './farm';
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

export async function expectVerified(space: Workspace) {
  await space.gjp('generate-all');
  const { ok, stderr, farm, packages } = await verdict(space);
  if (!ok) throw new Error(`${stderr}\n${space.read(packages[0].log).slice(-4000)}`);
  return { ...farm, packages };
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
