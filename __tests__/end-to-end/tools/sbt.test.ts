import { useCachingMirror } from '../../helpers/caching-mirror';
import { MIRROR_PASSWORD } from '../../helpers/mirror';
import { Workspace } from '../../helpers/workspace';

// This Scala comes with its compiler bridge built. With sbt's own 2.12, each of the two builds would compile one.
const BUILD = `name := "tide"
organization := "org.example"
version := "1.2.0"
description := "Prints water levels for any harbour"
licenses := Seq("MIT" -> url("https://example.org/mit"))
scalaVersion := "2.13.16"
libraryDependencies += "commons-cli" % "commons-cli" % "1.9.0"
`;
const MAIN = `object Main {
  def main(args: Array[String]): Unit =
    println(args.toList.map(new org.apache.commons.cli.Option(_, "").getOpt).mkString("+"))
}
`;

const WITH_FIRST_DOWNLOADS_MS = 600_000;

test(
  "an sbt application is packaged through the packager's own repositories, and runs",
  async () => {
    const space = new Workspace();
    const mirror = await useCachingMirror();
    space.write(
      {
        '.sbt/repositories': `[repositories]\n  local\n  corporate: ${mirror}/, allowInsecureProtocol\n`,
        '.sbt/.credentials': `realm=mirror\nhost=127.0.0.1\nuser=builder\npassword=${MIRROR_PASSWORD}\n`,
        'no-repositories': '[repositories]\n  local\n',
      },
      space.home,
    );
    // If sbt were not told of the packager's list, it should fail here and not turn to its default hosts.
    space.env.JAVA_TOOL_OPTIONS += ` -Dsbt.repository.config=${space.home}/no-repositories -Dsbt.override.build.repos=true`;
    const archive = await space.release('tide', {
      'build.sbt': BUILD,
      'project/build.properties': 'sbt.version=1.10.7\n',
      'src/main/scala/Main.scala': MAIN,
    });

    const result = await space.json('package', archive, 'galaxy');
    expect(result).toMatchObject({ ok: true, repairs: [] });
    space.cwd = space.path('galaxy');
    const rpm = 'rpms/tide/tide-1.2.0-*.noarch.rpm';
    await space.sh(`rpm2cpio ${rpm} | cpio --quiet -iduD ../root`);
    expect(await space.sh('../root/usr/bin/tide a b')).toBe('a+b');
    expect(await space.sh(`rpm -qp --qf '%{summary}, %{license}' ${rpm}`)).toBe(
      'Prints water levels for any harbour, MIT AND Apache-2.0',
    );
    expect(await space.sh(`rpm -qp --provides ${rpm}`)).toContain('mvn(org.example:tide_2.13) = 1.2.0');

    expect(await space.sh('find kit/sbt-home -type f')).toBe('kit/sbt-home/repositories');
    const ofThisMachine = [MIRROR_PASSWORD, mirror, space.root].map((text) => `-e '${text}'`).join(' ');
    expect(await space.sh(`grep -rlF ${ofThisMachine} kit output/tide || [ $? = 1 ]`)).toBe('');
    expect(space.list('../home/.sbt')).toEqual(['.credentials', 'repositories']);
    const { artifacts } = await space.json('kit', 'list');
    const jars = (await space.sh('find kit -name "*.jar" ! -name sbt-launch.jar')).split('\n');
    const described = artifacts.filter(({ descriptor }) => descriptor).map(({ path }) => path);
    expect(described.sort()).toEqual(jars.sort());
  },
  WITH_FIRST_DOWNLOADS_MS,
);
