// One real build fills the repository that the stand-in mirror serves, so most tests download only from loopback.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const inRepo = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

const REPOSITORY = inRepo('node_modules/.cache/gjp-tests/repository');
const SEED = inRepo('__tests__/fixtures/seed');
const GOALS = ['clean', 'install', 'javadoc:aggregate', 'help:effective-pom'];

/** Returns the repository's folder. */
export function seedRepository() {
  const marker = `${REPOSITORY}/seeded-${createHash('sha1')
    .update(readFileSync(`${SEED}/pom.xml`))
    .digest('hex')}`;
  if (existsSync(marker)) return REPOSITORY;
  const copy = mkdtempSync(`${tmpdir()}/gjp-seed-`);
  try {
    cpSync(SEED, copy, { recursive: true });
    mkdirSync(REPOSITORY, { recursive: true });
    execFileSync('mvn', ['-B', '-q', '-U', `-Dmaven.repo.local=${REPOSITORY}`, ...GOALS], {
      cwd: copy,
      env: { MAVEN_OPTS: '-XX:TieredStopAtLevel=1', ...process.env },
    });
  } catch (error) {
    throw new Error(`The tests need a Maven repository:\n${error.stdout}`, { cause: error });
  } finally {
    rmSync(copy, { recursive: true, force: true });
  }
  writeFileSync(marker, '');
  return REPOSITORY;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) seedRepository();
