import { PassThrough } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { setImmediate, setTimeout } from 'node:timers/promises';

/* eslint-disable no-control-regex -- keys are control characters */
const KEY = /^(?:\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|[^])/u;
const TEXT = /^[^\x00-\x1f\x7f]+/u;
/* eslint-enable no-control-regex */
const CTRL_C = '\x03';

/**
 * Reads the terminal and passes keys to Ink one at a time. When several arrive together, as over ssh or in a
 * paste, Ink would treat them as one key, or send them all to a screen that has not been redrawn yet.
 */
export class Keyboard {
  /** What Ink reads. */
  readonly stream = Object.assign(new PassThrough(), { isTTY: true, setRawMode() {}, ref() {}, unref() {} });
  /** In a text prompt, consecutive printable characters are passed on together. */
  takesText = false;
  private readonly decoder = new StringDecoder();
  private queue = '';
  private isDraining = false;

  constructor(private readonly onInterrupt: () => void) {}

  private readonly onData = (data: Buffer): void => {
    const typed = this.decoder.write(data);
    if (typed.includes(CTRL_C)) return this.onInterrupt();
    this.queue += typed.replaceAll('\r\n', '\r').replaceAll('\n', '\r');
    void this.drain();
  };

  private async drain(): Promise<void> {
    if (this.isDraining) return;
    this.isDraining = true;
    while (this.queue) {
      // React subscribes a new screen to keys a moment after it draws it.
      await setImmediate();
      await setTimeout(1);
      await setImmediate();
      const [key = ''] = (this.takesText ? TEXT.exec(this.queue) : null) ?? KEY.exec(this.queue) ?? [];
      this.queue = this.queue.slice(key.length);
      this.stream.write(key);
    }
    this.isDraining = false;
  }

  listen(): void {
    process.stdin.setRawMode(true).on('data', this.onData).resume();
  }

  async release(): Promise<void> {
    this.queue = '';
    process.stdin.off('data', this.onData).pause();
    process.stdin.setRawMode(false);
    // Node stops reading only on a later tick, and until then would steal the next program's keys.
    await setTimeout(1);
  }
}
