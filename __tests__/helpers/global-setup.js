import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const inRepo = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

// One real build fills the repository that the stand-in mirror serves, so most tests download only from loopback.
function seedRepository() {
  const repository = inRepo('node_modules/.cache/gjp-tests/repository');
  const seed = `${process.env.GJP_TEST_SCRATCH}/seed`;
  const marker = `${repository}/seeded-${execFileSync('git', [
    'hash-object',
    inRepo('__tests__/fixtures/seed/pom.xml'),
  ])
    .toString()
    .trim()}`;
  if (!existsSync(marker)) {
    execFileSync('cp', ['-r', inRepo('__tests__/fixtures/seed'), seed]);
    mkdirSync(repository, { recursive: true });
    const goals = ['clean', 'install', 'javadoc:aggregate', 'help:effective-pom'];
    try {
      execFileSync('mvn', ['-B', '-q', `-Dmaven.repo.local=${repository}`, ...goals], {
        cwd: seed,
        env: { MAVEN_OPTS: '-XX:TieredStopAtLevel=1', ...process.env },
      });
    } catch (error) {
      throw new Error(`The tests need a Maven repository:\n${error.stdout}`, { cause: error });
    }
    writeFileSync(marker, '');
  }
  return repository;
}

export default function setUp() {
  process.env.GJP_TEST_SCRATCH = realpathSync(mkdtempSync(`${tmpdir()}/gjp-tests-`));
  execFileSync('chmod', ['755', process.env.GJP_TEST_SCRATCH]);
  process.env.GJP_TEST_REPOSITORY = seedRepository();
}
