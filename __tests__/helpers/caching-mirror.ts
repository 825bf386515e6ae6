import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { Repositories } from '../../src/remote/repositories';
import { moveIntoPlace } from '../../src/system/files';
import { NotFound } from '../../src/system/http';
import { unwatched } from '../../src/system/work';
import { MIRROR_PASSWORD } from './mirror';
import { writeFiles } from './scratch';
import { serve } from './server';
import { REPO } from './workspace';

const CACHE = `${REPO}/node_modules/.cache/gjp-tests/fetched`;

/**
 * A mirror with a password, for a tool that is too large for the seed build which every test waits for. The first
 * request for a file fetches it from the machine's Maven repository, and later runs find it on disk.
 */
export async function useCachingMirror() {
  const upstream = await Repositories.open();
  async function content(path: string): Promise<Buffer | string> {
    if (path.endsWith('.sha1'))
      return createHash('sha1')
        .update(await content(path.slice(0, -'.sha1'.length)))
        .digest('hex');
    if (!existsSync(`${CACHE}/${path}`)) {
      const draft = `${path}.${crypto.randomUUID()}`;
      writeFiles(CACHE, { [draft]: await upstream.read(path, unwatched) });
      moveIntoPlace(`${CACHE}/${draft}`, `${CACHE}/${path}`);
    }
    return readFileSync(`${CACHE}/${path}`);
  }

  const expected = `Basic ${Buffer.from(`builder:${MIRROR_PASSWORD}`).toString('base64')}`;
  return serve((request, response) => {
    if (request.headers.authorization !== expected)
      return response.writeHead(401, { 'www-authenticate': 'Basic realm="mirror"' }).end();
    content(new URL(request.url, 'http://mirror').pathname.slice(1)).then(
      (body) => response.writeHead(200, { 'content-length': Buffer.byteLength(body) }).end(body),
      (error) => response.writeHead(error instanceof NotFound ? 404 : 502).end(),
    );
  });
}
