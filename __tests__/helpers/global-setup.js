import { execFileSync } from 'node:child_process';
import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { seedRepository } from './seed-repository.js';

export default function setUp() {
  process.env.GJP_TEST_SCRATCH = realpathSync(mkdtempSync(`${tmpdir()}/gjp-tests-`));
  execFileSync('chmod', ['755', process.env.GJP_TEST_SCRATCH]);
  process.env.GJP_TEST_REPOSITORY = seedRepository();
}
