import { isUtf8 } from 'node:buffer';
import { nameFromBytes } from '../system/byte-names.js';

const LONGEST_RECORD = 8192;

/** tar-stream decodes pax names as UTF-8, but GNU tar also writes other bytes there. This recovers them from the raw stream. */
export class PaxNames {
  private unfinished = Buffer.alloc(0);
  private readonly byGarbled = new Map<string, string[]>();

  scan(chunk: Buffer): void {
    const bytes = Buffer.concat([this.unfinished, chunk]);
    let seenUpTo = 0;
    for (let at = bytes.indexOf('path='); at >= 0; at = bytes.indexOf('path=', at + 1)) {
      const [, length, key] =
        /(?:^|[\n\0])(\d{1,4}) (link|)$/.exec(bytes.toString('latin1', Math.max(at - 10, 0), at)) ?? [];
      const end = at - `${length} ${key}`.length + Number(length) - 1;
      if (!length || bytes[end] !== 0x0a) continue;
      const name = bytes.subarray(at + 'path='.length, end);
      seenUpTo = end;
      if (!isUtf8(name))
        this.byGarbled.set(name.toString(), [
          ...(this.byGarbled.get(name.toString()) ?? []),
          nameFromBytes(name),
        ]);
    }
    this.unfinished = bytes.subarray(Math.max(seenUpTo, bytes.length - LONGEST_RECORD));
  }

  restore(name: string): string {
    return this.byGarbled.get(name)?.shift() ?? name;
  }
}
