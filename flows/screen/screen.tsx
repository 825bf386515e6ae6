import { type Instance, render } from 'ink';
import { Fragment, type ReactElement } from 'react';
import { App } from '../../components/App.js';
import type { Line } from '../../components/Lines.js';
import { glyphsFor, type Heading } from '../../components/terminal.js';
import { Cancelled } from '../../src/system/errors.js';
import { Keyboard } from './keyboard.js';

function showsUnicode(): boolean {
  const { LC_ALL, LC_CTYPE, LANG, TERM } = process.env;
  const locale = LC_ALL || LC_CTYPE || LANG;
  return TERM !== 'linux' && (!locale || /utf-?8/i.test(locale));
}

/** The terminal while the wizard has it: one Ink instance, showing one thing at a time. */
export class Screen {
  heading: Heading = { context: [], steps: [] };
  private readonly keyboard: Keyboard;
  private ink?: Instance;
  private said: Line[] = [];
  private view?: ReactElement;
  private views = 0;

  constructor(readonly cancellation: AbortController) {
    this.keyboard = new Keyboard(() => cancellation.abort());
  }

  private readonly draw = (): void => {
    const { columns, rows } = process.stdout;
    const terminal = {
      columns: columns || 80,
      rows: rows || 24,
      glyphs: glyphsFor(showsUnicode()),
      hasColour: !process.env.NO_COLOR && process.stdout.hasColors(),
      heading: this.heading,
    };
    const app = (
      <App terminal={terminal} said={this.said}>
        <Fragment key={this.views}>{this.view}</Fragment>
      </App>
    );
    if (this.ink) return this.ink.rerender(app);
    this.keyboard.listen();
    process.stdout.on('resize', this.draw);
    this.ink = render(app, {
      stdin: this.keyboard.stream as unknown as NodeJS.ReadStream,
      exitOnCtrlC: false,
      patchConsole: false,
    });
  };

  /** Shows a new view, with a state of its own. */
  show(view: ReactElement, takesText = false): void {
    this.views++;
    this.keyboard.takesText = takesText;
    this.update(view);
  }

  update(view: ReactElement): void {
    this.view = view;
    this.draw();
  }

  /** Leaves lines in the scrollback. */
  say(...lines: Line[]): void {
    this.said = [...this.said, ...lines];
    // The view that led here is over. Drawn again, a tall one would push these lines off the screen.
    this.view = undefined;
    this.draw();
  }

  /** Shows a view until it answers, or until Ctrl-C. */
  ask<Answer>(view: (answer: (value: Answer) => void) => ReactElement, takesText = false): Promise<Answer> {
    const { signal } = this.cancellation;
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(new Cancelled());
      if (signal.aborted) return cancel();
      signal.addEventListener('abort', cancel);
      const answer = (value: Answer): void => {
        signal.removeEventListener('abort', cancel);
        resolve(value);
      };
      this.show(view(answer), takesText);
    });
  }

  /** Gives the terminal back. The next view takes it again. */
  async close(): Promise<void> {
    const { ink } = this;
    if (!ink) return;
    this.view = undefined;
    this.draw();
    const exited = ink.waitUntilExit();
    ink.unmount();
    await exited;
    process.stdout.off('resize', this.draw);
    await this.keyboard.release();
    [this.ink, this.said] = [undefined, []];
  }
}
