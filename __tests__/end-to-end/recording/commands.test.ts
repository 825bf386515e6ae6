import fc from 'fast-check';
import { QUICK } from '../../helpers/projects';
import { Workspace } from '../../helpers/workspace';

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
