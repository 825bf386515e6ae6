import { Transform } from 'node:stream';

/** Passes a stream on unchanged. What `see` throws ends it. */
export function watching(see: (chunk: Buffer) => void): Transform {
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      try {
        see(chunk);
        done(null, chunk);
      } catch (error) {
        done(error as Error);
      }
    },
  });
}
