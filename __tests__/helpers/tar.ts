import { buffer } from 'node:stream/consumers';
import { pack } from 'tar-stream';

/** A tar archive with these headers, however wrong they are. */
export function tar(...headers) {
  const archive = pack();
  for (const header of headers) archive.entry(header, header.type ? undefined : 'content');
  archive.finalize();
  return buffer(archive);
}
