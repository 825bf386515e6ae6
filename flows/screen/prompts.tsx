import { Checklist, type ChecklistProps, type ListAnswer } from '../../components/Checklist.js';
import type { Line } from '../../components/Lines.js';
import { Menu, type MenuProps } from '../../components/Menu.js';
import { Pager, type PagerProps } from '../../components/Pager.js';
import { ProgressView } from '../../components/ProgressView.js';
import { TextPrompt, type TextPromptProps } from '../../components/TextPrompt.js';
import { printable } from '../../src/system/text.js';
import type { Progress, Work } from '../../src/system/work.js';
import { Screen } from './screen.js';

const REDRAW_MS = 120;
const KEPT_LOG_LINES = 2000;

/** Questions as functions to await, so that a flow reads from top to bottom. Esc answers undefined. */
export class Prompts extends Screen {
  /** The end of what the latest work's child processes wrote. */
  log: string[] = [];

  choose<Value>({
    isFirst,
    ...props
  }: Omit<MenuProps<Value>, 'onSelect' | 'onBack'> & { isFirst?: boolean }): Promise<Value | undefined> {
    return this.ask((answer) => (
      <Menu {...props} onSelect={answer} onBack={isFirst ? undefined : () => answer(undefined)} />
    ));
  }

  text(props: Omit<TextPromptProps, 'onSubmit' | 'onBack'>): Promise<string | undefined> {
    return this.ask(
      (answer) => <TextPrompt {...props} onSubmit={answer} onBack={() => answer(undefined)} />,
      true,
    );
  }

  list(props: Omit<ChecklistProps, 'onAnswer'>): Promise<ListAnswer> {
    return this.ask((answer) => <Checklist {...props} onAnswer={answer} />);
  }

  page(props: Omit<PagerProps, 'onClose' | 'help'>): Promise<void> {
    return this.ask((answer) => (
      <Pager
        {...props}
        help="Space and Page Down turn the page; g and G go to the start and the end."
        onClose={answer}
      />
    ));
  }

  async confirm(title: string, details: Line[], yes: string, no = 'No, leave it'): Promise<boolean> {
    const choices = [
      { label: yes, value: true },
      { label: no, value: false },
    ];
    return (
      (await this.choose({
        title,
        details,
        choices,
        help: 'Nothing changes until you choose the first line.',
      })) ?? false
    );
  }

  /** Shows a progress bar, and the live end of any log, while `task` runs. */
  async work<Result>(title: string, task: (work: Work) => Promise<Result>): Promise<Result> {
    let current: { progress?: Progress; since: number } = { since: Date.now() };
    let unfinishedLine = '';
    this.log = [];
    const view = (): Parameters<Screen['show']>[0] => (
      <ProgressView
        title={title}
        progress={current.progress}
        elapsedMs={Date.now() - current.since}
        log={this.log}
      />
    );
    this.show(view());
    const timer = setInterval(() => this.update(view()), REDRAW_MS);
    try {
      return await task({
        signal: this.cancellation.signal,
        progress: (progress) =>
          (current = {
            progress,
            since: progress.label === current.progress?.label ? current.since : Date.now(),
          }),
        log: (text) => {
          const lines = (unfinishedLine + text).split('\n');
          unfinishedLine = lines.pop()!;
          // A carriage return overwrites what came before it.
          this.log = [
            ...this.log,
            ...lines.map((line) => printable(line.trimEnd().split('\r').at(-1)!)),
          ].slice(-KEPT_LOG_LINES);
        },
      });
    } finally {
      clearInterval(timer);
    }
  }
}
