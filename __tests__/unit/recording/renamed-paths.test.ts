import { withRenamedFolder } from '../../../src/recording/renamed-paths';

// In these, @ stands for the package's folder, and src/app for upstream's own folder of that name.
test.each([
  ['cd @ && javac src/app/Main.java', true],
  ['cd @/src/app', true],
  ['make -C ./@ -f src/app2/Makefile', true],
  ['cd @\nls src/app\ncd "$PROJECT_PREFIX"\nls @', true],
  ['javac src/app/Main.java -d "$PROJECT_PREFIX/@/out" -cp "${PROJECT_PREFIX}"/@', false],
  ['cp lib/src/app/a mysrc/app .', true],
])("tells the package's folder from upstream's src/app in %j", (text, startsInRoot) => {
  const rename = { from: 'app', to: 'tool', isAmbiguous: true };
  expect(withRenamedFolder(text.replaceAll('@', 'src/app'), rename, startsInRoot)).toBe(
    text.replaceAll('@', 'src/tool'),
  );
});

test('where upstream has no such folder, every path to it is rewritten', () => {
  expect(
    withRenamedFolder('cp ../../src/a+b/x src/a+b.c', { from: 'a+b', to: 'c', isAmbiguous: false }, false),
  ).toBe('cp ../../src/c/x src/a+b.c');
});
