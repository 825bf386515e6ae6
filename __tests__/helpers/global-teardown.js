import { spawnSync } from 'node:child_process';

export default function tearDown() {
  if (process.env.GJP_KEEP_SCRATCH) return console.log(`Kept ${process.env.GJP_TEST_SCRATCH}`);
  // rm is several times faster than Node.js here, and only a few tests leave folders that it may not enter.
  spawnSync('sh', [
    '-c',
    'rm -rf "$0" || { chmod -R u+rwX "$0" && rm -rf "$0"; }',
    process.env.GJP_TEST_SCRATCH,
  ]);
}
