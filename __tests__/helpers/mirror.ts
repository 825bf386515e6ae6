import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { project } from './projects';
import { serve } from './server';
import type { Files, Workspace } from './workspace';

export const MIRROR_PASSWORD = 'mirror-Pa55word';

/** A Maven mirror with its own id and a password, set up in the workspace's ~/.m2/settings.xml. */
export async function useMirror(space: Workspace, { password = MIRROR_PASSWORD } = {}) {
  const files: Files = {};
  const requests: string[] = [];
  const seeded = (path: string) => {
    const file = `${process.env.GJP_TEST_REPOSITORY}/${path.replace('maven-metadata.xml', 'maven-metadata-central.xml')}`;
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
  };
  const content = (path: string) => files[path] ?? seeded(path);
  const url = await serve((request, response) => {
    const expected = `Basic ${Buffer.from(`builder:${password}`).toString('base64')}`;
    if (password && request.headers.authorization !== expected)
      return response.writeHead(401, { 'www-authenticate': 'Basic realm="mirror"' }).end();
    const path = request.url.slice(1);
    requests.push(path);
    const summed =
      path.endsWith('.sha1') && !(path in files) ? content(path.slice(0, -'.sha1'.length)) : undefined;
    const body = summed ? createHash('sha1').update(summed).digest('hex') : content(path);
    response.writeHead(body ? 200 : 404, { 'content-length': Buffer.byteLength(body ?? '') }).end(body);
  });
  space.write(
    {
      '.m2/settings.xml': `<settings><mirrors><mirror><id>corporate</id><mirrorOf>*</mirrorOf><url>${url}</url></mirror></mirrors>
<servers><server><id>corporate</id><username>builder</username><password>${password}</password></server></servers></settings>`,
    },
    space.home,
  );

  /** Publishes an artifact of our own. `stamp` is a snapshot's version in file names. */
  async function publish(
    coordinates: string,
    { pom = '', stamp = '', entries = { 'about.txt': coordinates } as Files } = {},
  ) {
    const [groupId, artifactId, version] = coordinates.split(':');
    const stem = `${groupId.replaceAll('.', '/')}/${artifactId}/${version}/${artifactId}-${stamp || version}`;
    const folder = `${space.root}/published/${coordinates}`;
    space.write(entries, folder);
    await space.sh('zip -qrX ../artifact.jar . && mv ../artifact.jar .', { cwd: folder });
    files[`${stem}.jar`] = readFileSync(`${folder}/artifact.jar`);
    files[`${stem}.pom`] = project(
      `<groupId>${groupId}</groupId><artifactId>${artifactId}</artifactId><version>${version}</version>${pom}`,
    );
    return stem;
  }

  return { url, files, requests, publish };
}
