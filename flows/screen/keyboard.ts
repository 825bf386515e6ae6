import { PassThrough } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { setTimeout } from 'node:timers/promises';
import type { KeySource } from '../../components/key-source.js';

/* eslint-disable no-control-regex -- keys are control characters */
const KEY = /^(?:\x1b\[[0-?]*[ -/]*[@-~]|\x1bO.|[^])/u;
const TEXT = /^[^\x00-\x1f\x7f]+/u;
/* eslint-enable no-control-regex */
const CTRL_C = '\x03';

/**
 * Reads the terminal, and passes Ink one key each time that the screen asks for one. When several arrive together,
 * as over ssh or in a paste, Ink would treat them as one key, or send them all to a screen that has not been redrawn.
 */
export class Keyboard implements KeySource {
  /** What Ink reads. */
  readonly stream = Object.assign(new PassThrough(), { isTTY: true, setRawMode() {}, ref() {}, unref() {} });
  /** In a text prompt, consecutive printable characters are passed on together. */
  takesText = false;
  private readonly decoder = new StringDecoder();
  private queue = '';
  private isKeyWanted = false;

  constructor(private readonly onInterrupt: () => void) {}

  requestKey(): () => void {
    this.isKeyWanted = true;
    this.passKey();
    return () => void (this.isKeyWanted = false);
  }

  readonly receive = (data: Buffer): void => {
    const typed = this.decoder.write(data);
    if (typed.includes(CTRL_C)) return this.onInterrupt();
    this.queue += typed.replaceAll('\r\n', '\r').replaceAll('\n', '\r');
    this.passKey();
  };

  private passKey(): void {
    const [key] = (this.takesText ? TEXT.exec(this.queue) : null) ?? KEY.exec(this.queue) ?? [];
    if (!key || !this.isKeyWanted) return;
    this.isKeyWanted = false;
    this.queue = this.queue.slice(key.length);
    this.stream.write(key);
  }

  listen(): void {
    process.stdin.setRawMode(true).on('data', this.receive).resume();
  }

  async release(): Promise<void> {
    this.queue = '';
    process.stdin.off('data', this.receive).pause();
    process.stdin.setRawMode(false);
    // Node stops reading only on a later tick, and until then would steal the next program's keys.
    await setTimeout(1);
  }
}
