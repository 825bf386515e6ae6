import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { splitScript, stoppingOnError } from '../../../src/recording/bash-syntax';
import { makePortable } from '../../../src/recording/portable';
import { triage } from '../../../src/recording/triage';
import { QUICK } from '../../helpers/projects';
import { Workspace } from '../../helpers/workspace';

const reasonFor = (text: string) => triage({ text, status: 0, folder: 'src/a', endFolder: 'src/a' }).reason;

test.each([
  'ls -la',
  'cat pom.xml | grep -i version 2>/dev/null',
  'find . -name "*.jar"',
  'git status',
  'mvn --version',
  'jar tf a.jar',
  'echo $PATH',
  'for f in *; do wc -l "$f"; done',
])('%s only looks around', (text) => expect(reasonFor(text)).toBe('only looks around'));

test.each([
  ...[
    'echo x >file',
    'cat <<E >f\nx\nE',
    'find . -name "*.class" -delete',
    'ls && make',
    'echo "$(make)"',
    'X=1',
    'export X=1',
    'sed -i s/a/b/ f',
    'git apply p',
    'cd a',
    './tree',
  ],
  ...[
    'mvn -Dtest=TokenTest test',
    'mvn -Dpassword=$PASSWORD deploy',
    'mvn -Dgpg.skip=true -Dcompass=north package',
    'cp passwords.txt target',
  ],
])('%s belongs in build.sh', (text) => expect(reasonFor(text)).toBeUndefined());

test.each([
  'mvn -Dgpg.passphrase=abc deploy',
  'export GITHUB_TOKEN="abc def"',
  'PGPASSWORD=x make',
  'curl -u me:abc https://example.org/a',
  'wget https://me:abc@example.org/a',
  'curl -H "Authorization: Bearer abc" https://example.org',
  'jarsigner -storepass abc a.jar',
  'tool --api-key abc',
  'cat >s.xml <<E\n<password>abc</password>\nE',
])('%s seems to hold a secret', (text) => expect(reasonFor(text)).toBe('seems to hold a secret'));

test.each([
  ['cp /home/me/galaxy/a .', 'cp "$PROJECT_PREFIX"/a .'],
  [
    'cc -I/home/me/galaxy/kit "-Dx=/home/me/galaxy" a.c',
    'cc -I"$PROJECT_PREFIX"/kit "-Dx=${PROJECT_PREFIX}" a.c',
  ],
  ["cp '/home/me/galaxy/a b' ~/galaxy/src", `cp ''"$PROJECT_PREFIX"'/a b' "$PROJECT_PREFIX"/src`],
  ['cp /home/me/galaxy-2/a /opt/home/me/galaxy', 'cp "$HOME"/galaxy-2/a /opt/home/me/galaxy'],
  ['cd a && gjp mvn -q "gjp ant"; exit', 'cd a && mvn -q "gjp ant"'],
])('%s is made portable', (typed, portable) =>
  expect(makePortable(typed, '/home/me/galaxy', '/home/me')).toBe(portable),
);

test('a script is split at its top-level commands, here-documents kept whole', () => {
  expect(splitScript('a; b &\ncat <<E >f; c\nx; y\nE\n# note\nfor i in 1; do d; done')).toEqual([
    'a',
    'b &',
    'cat <<E >f; c\nx; y\nE',
    'for i in 1; do d; done',
  ]);
});

test('a failure on the left of && stops the script, but a test there does not', () => {
  const output = (text: string) =>
    execFileSync('bash', ['-c', `(set -e\n${stoppingOnError(text)}\necho reached); true`], {
      encoding: 'utf8',
    });
  expect(output('false && true # a comment')).toBe('');
  expect(output('[ -f missing ] && rm missing')).toBe('reached\n');
});

test('any recorded commands leave the same files when they are replayed', async () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab $`"\'\\*#;&(){}é%'), maxLength: 8 });
  const quoted = text.map((value) => `'${value.replaceAll("'", "'\\''")}'`);
  const command = fc.oneof(
    quoted.map((word) => `printf '%s\\n' ${word} "\${V-}" >>log`),
    quoted.map((word) => `export V=${word}`),
    text.map((body) => `cat >>log <<'END'\n${body}\nEND`),
    quoted.map((word) => `for w in ${word} 2\ndo echo "$w" | rev >>log; done`),
    fc.constantFrom(
      'mkdir -p "s d" && cd "s d"',
      'cd "$PROJECT_PREFIX/src/quick"',
      'ls',
      'false',
      'cd "$PROJECT_PREFIX/src/quick/sub" && false',
      'cd nowhere',
    ),
  );
  const space = await new Workspace().project({ quick: { ...QUICK, 'sub/keep': '' } });
  const logs = 'find src/quick -name log | sort | xargs -rd "\\n" tail -vn +1';
  await fc.assert(
    fc.asyncProperty(fc.array(command, { minLength: 10, maxLength: 16 }), async (commands) => {
      await space.run(['gjp', '-C', 'src/quick', 'shell'], { input: `touch log\n${commands.join('\n')}\n` });
      const recorded = await space.sh(logs);
      await space.gjp('finish');
      await space.gjp('generate-package-script');
      expect(
        await space.sh(
          `rm -rf ../copy; mkdir ../copy; cp -a src kit ../copy; cd ../copy; bash src/quick/build.sh; ${logs}`,
        ),
      ).toBe(recorded);
    }),
    { seed: 11, numRuns: 6, endOnFailure: true },
  );
});
