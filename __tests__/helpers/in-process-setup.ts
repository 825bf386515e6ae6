// Gives each file of in-process tests a scratch folder and an empty home, so that the developer's settings play no part.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { runInThisContext } from 'node:vm';

const scratch = realpathSync(mkdtempSync(`${tmpdir()}/gjp-unit-`));
// Jest gives a test a copy of process.env, but os.homedir() reads the real one.
const realEnvironment = runInThisContext('process.env');
const realHome = realEnvironment.HOME;

process.env.GJP_TEST_SCRATCH = scratch;
process.env.HOME = realEnvironment.HOME = `${scratch}/home`;
mkdirSync(process.env.HOME);

afterAll(() => {
  realEnvironment.HOME = realHome;
  // Some tests leave read-only folders.
  execFileSync('/bin/chmod', ['-R', 'u+rwX', scratch]);
  rmSync(scratch, { recursive: true });
});
