import { isEmptyBuild } from '../../../src/recording/empty-build';
import { onlineScript } from '../../../src/recording/online-script';

const SET_UP = `#!/bin/bash
set -e
if [ -z "\${JAVA_HOME-}" ] && javac=$(command -v javac); then
  JAVA_HOME=$(dirname "$(dirname "$(readlink -f "$javac")")")
fi
PROJECT_PREFIX=$(pwd -P)
GJP_TOOLS=$(mktemp -d)
trap 'rm -rf "$GJP_TOOLS"' EXIT
ln -s "$PROJECT_PREFIX/kit" "$GJP_TOOLS/kit"
export MAVEN_ARGS="\${MAVEN_ARGS-} --offline -Dmaven.repo.local=$GJP_KIT/m2 -Pmine"
export GJP_GRADLE_REPOSITORY="$GJP_KIT/gradle-repo"
export ANT_OPTS="-Xmx1g -Divy.cache.ttl.default=eternal"
cat >"$GJP_TOOLS/mvn" <<'EOF'
#!/bin/sh
exec "$GJP_KIT/maven/bin/mvn" "$@" -DskipTests \\
  --offline "-Dmaven.repo.local=$GJP_KIT/m2" --settings "$GJP_KIT/m2/settings.xml"
EOF
chmod +x "$GJP_TOOLS/mvn"
`;

test("the online script loses the tools' offline settings, and keeps the packager's own and its lines", () => {
  const online = onlineScript(SET_UP, '/galaxy/kit');
  expect(online).not.toMatch(/--offline|eternal|gradle-repo|GJP_KIT\/m2\/settings/);
  expect(online).toMatch(/-Pmine[^]*-Xmx1g[^]*-DskipTests \\\n +"-Dmaven.repo.local=\$GJP_KIT\/m2"/);
  expect(online.split('\n')).toHaveLength(SET_UP.split('\n').length);
});

test.each([
  ['"$PWD/kit/maven/bin/mvn" -o package', '"$PWD/kit/maven/bin/mvn"  package'],
  ['./gradlew --offline build', './gradlew  build'],
  ['mvn --settings mine.xml package', 'mvn --settings mine.xml package'],
  ['gcc -o a a.c; echo mvn --offline', 'gcc -o a a.c; echo mvn --offline'],
  ['cat >run <<E\nmvn --offline\nE', 'cat >run <<E\nmvn --offline\nE'],
])('online, %s', (script, online) => expect(onlineScript(script, '/galaxy/kit')).toBe(online));

test.each([
  ['', true],
  ['cd src/a\r\nexport A=1 # mvn package\r\n', true],
  ['cd src/a && mvn package', false],
  ['cat a >b.jar', false],
  ['"$GJP_TOOLS/mvn" package', false],
])('with %j after its set-up, build.sh is empty: %s', (commands, isEmpty) =>
  expect(isEmptyBuild(SET_UP + commands)).toBe(isEmpty),
);
