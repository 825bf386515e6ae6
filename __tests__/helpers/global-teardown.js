import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';

export default function tearDown() {
  if (process.env.GJP_KEEP_SCRATCH) return console.log(`Kept ${process.env.GJP_TEST_SCRATCH}`);
  spawnSync('chmod', ['-R', 'u+rwX', process.env.GJP_TEST_SCRATCH]);
  rmSync(process.env.GJP_TEST_SCRATCH, { recursive: true, force: true });
}
