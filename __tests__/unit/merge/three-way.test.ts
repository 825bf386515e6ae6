import fc from 'fast-check';
import { isConflict, toChunks, toLines } from '../../../src/merge/markers';
import { resultOf, startReview, takeAll } from '../../../src/merge/review';
import { mergeLines, mergeScriptLines } from '../../../src/merge/three-way';

test('no edited line disappears in a merge, unless inside a conflict that keeps it', () => {
  const edits = fc.array(fc.record({ at: fc.nat(30), removes: fc.nat(2), adds: fc.nat(2) }), {
    maxLength: 6,
  });
  const edited = (base: string[], changes, who: string) =>
    changes.reduce(
      (lines, { at, removes, adds }, n) =>
        lines.toSpliced(
          at % (lines.length + 1),
          removes,
          ...Array.from({ length: adds }, (_, k) => `${who} ${n}.${k}`),
        ),
      base,
    );
  fc.assert(
    // Few distinct lines, as a spec has many that are alike.
    fc.property(
      fc.array(fc.constantFrom('', 'a', 'b', 'c', '%build'), { maxLength: 25 }),
      edits,
      edits,
      (base, myEdits, newEdits) => {
        const [mine, generated] = [edited(base, myEdits, 'mine'), edited(base, newEdits, 'new')];
        const chunks = mergeLines(mine, base, generated);
        const written = (lines: string[], who: string) => lines.filter((line) => line.startsWith(who));
        const taking = (side) =>
          resultOf(takeAll(startReview([{ path: 'f', lines: toLines(chunks) }]), side), 0);
        expect(written(taking('mine'), 'mine')).toEqual(written(mine, 'mine'));
        expect(written(taking('generated'), 'new')).toEqual(written(generated, 'new'));
        expect(toChunks(toLines(chunks)).filter(isConflict)).toEqual(chunks.filter(isConflict));
        if (newEdits.length === 0) expect(toLines(chunks)).toEqual(mine);
      },
    ),
    { seed: 7, numRuns: 1500 },
  );
});

test("a new export goes before the packager's lines at the same place, where any other new line conflicts", () => {
  const script = (...lines: string[]) => ['%build', ...lines, 'bash build.sh'];
  const mine = script('export JAVA_HOME=/mine');
  expect(toLines(mergeScriptLines(mine, script(), script('export JAVA_HOME=/new')))).toEqual(
    script('export JAVA_HOME=/new', 'export JAVA_HOME=/mine'),
  );
  expect(mergeScriptLines(mine, script(), script('cd new')).some(isConflict)).toBe(true);
  const before = script('export JAVA_HOME=/old');
  expect(mergeScriptLines(mine, before, script('export JAVA_HOME=/new')).some(isConflict)).toBe(true);
});

test.each([
  ['on the changed line', ['a ', 'b'], ['A', 'b'], ['A', 'b']],
  ['on the next line', ['a', 'b\t'], ['A', 'b'], ['A', 'b\t']],
  ['on a removed line', ['a ', 'b'], ['b'], ['b']],
  ['after the same change', ['A ', 'b'], ['A', 'b'], ['A ', 'b']],
  ['on the generated side', ['A', 'b'], ['a ', 'b '], ['A', 'b ']],
])('trailing blanks %s are no conflict', (_, mine, generated, merged) => {
  expect(toLines(mergeLines(mine, ['a', 'b'], generated))).toEqual(merged);
});

test('a blank after a backslash ends the command, so it is an edit', () => {
  expect(mergeLines(['a \\ '], ['a \\'], ['b \\']).some(isConflict)).toBe(true);
});
