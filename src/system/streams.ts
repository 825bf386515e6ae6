import { Transform } from 'node:stream';

/** Passes a stream on unchanged, and calls `onChunk` with each chunk. If that throws, the stream fails. */
export function watching(onChunk: (chunk: Buffer) => void): Transform {
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      try {
        onChunk(chunk);
        done(null, chunk);
      } catch (error) {
        done(error as Error);
      }
    },
  });
}
