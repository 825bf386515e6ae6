import type { Question } from '../../components/Frame.js';
import { hasConflicts, readStatus, type Status, type StepName } from '../../src/operations/status.js';
import { type Amendment, saveChoices } from '../../src/project/choices.js';
import { lockProject, type ProjectLock } from '../../src/project/open.js';
import type { Project } from '../../src/project/layout.js';
import { type Choices, choicesFor, findSettings, readSettings } from '../../src/project/settings.js';
import { DISTRIBUTIONS } from '../../src/spec/distributions.js';
import { decodeText } from '../../src/system/encoding.js';
import { readIfPresent } from '../../src/system/files.js';
import { done } from '../messages/tones.js';
import type { Prompts } from '../screen/prompts.js';
import { askAfterFailure } from './failure.js';

/** Where the wizard goes next. */
export type Place =
  | { step: 'init' | 'take-over' | 'overview' | 'resolve' | 'kit' | 'generate' | 'verify' | 'leave' }
  | { step: 'example'; folder?: string }
  /** Without a package, it adds one. */
  | { step: 'gather'; name?: string }
  | { step: 'dry-run' | 'update'; name: string }
  | { step: 'finish'; isResuming?: boolean };

export const STEP_TITLES: Record<StepName, string> = {
  init: 'Init',
  gather: 'Gather',
  'dry-run': 'Dry run',
  finish: 'Finish',
  generate: 'Generate',
  verify: 'Verify',
};

/** A line of a menu: when it is offered, and what it does. Without a place to go, the menu comes back. */
export type Action = [when: boolean, label: string, act: () => Place | Promise<Place | void>];

/** What the steps share: the terminal, and the project once there is one. */
export class Session {
  private held?: { project: Project; lock: ProjectLock };

  constructor(
    readonly ui: Prompts,
    /** Where the wizard was started, from which typed paths count. */
    readonly cwd: string,
  ) {}

  get hasProject(): boolean {
    return this.held !== undefined;
  }

  get project(): Project {
    return this.held!.project;
  }

  async enter(project: Project): Promise<void> {
    const lock = await this.ui.work('Opening the project', (work) =>
      lockProject(project, 'the wizard', work),
    );
    this.held = { project, lock };
    if (lock.completed) this.ui.say(done(`Completed a step that was cut off: ${lock.completed.summary}.`));
  }

  leave(): void {
    this.held?.lock.release();
  }

  status(): Promise<Status> {
    return this.ui.work('Looking at the project', (work) => readStatus(this.project, work));
  }

  saveAnswer(name: string, choices: Choices, what: string): Promise<void> {
    return this.save({ packages: { [name]: choices } }, `Set ${what} of ${name}`);
  }

  save(amendment: Amendment, summary: string): Promise<void> {
    return this.ui.work('Saving', (work) => saveChoices(this.project, amendment, summary, work));
  }

  async addBuildRequires(name: string, packages: string[]): Promise<void> {
    const { buildRequires = [] } = choicesFor(await readSettings(this.project), name);
    await this.saveAnswer(
      name,
      { buildRequires: [...new Set([...buildRequires, ...packages])] },
      'the BuildRequires',
    );
  }

  /** A failure leads back to the menu, or to this one action again: not to the whole step. */
  private async attempt(act: Action[2]): Promise<Place | void> {
    try {
      return await act();
    } catch (error) {
      const way = await askAfterFailure(this.ui, error);
      if (way !== 'back') return way === 'again' ? this.attempt(act) : { step: 'leave' };
    }
  }

  /** Shows a menu until one of its lines leads somewhere. Esc leads to the overview. */
  async offer(question: Question, actions: Action[]): Promise<Place> {
    const choices = actions.flatMap(([when, label, value]) => (when ? { label, value } : []));
    for (;;) {
      const act = await this.ui.choose({ ...question, choices });
      const place: Place | void = act ? await this.attempt(act) : { step: 'overview' };
      if (place) return place;
    }
  }

  async showFile(path: string, at: 'start' | 'end' = 'start'): Promise<void> {
    const lines = (await decodeText(readIfPresent(this.project.path(path)) ?? Buffer.alloc(0)))
      .trimEnd()
      .split('\n');
    await this.ui.page({ title: path, lines, start: at === 'end' ? lines.length : 0 });
  }

  /** Moves the step bar. Past the last step, all are done. */
  async showStep(current: StepName | 'all done'): Promise<void> {
    const settings = this.held && (await findSettings(this.project));
    const names = Object.keys(STEP_TITLES) as StepName[];
    const position = current === 'all done' ? names.length : names.indexOf(current);
    this.ui.heading = {
      context: settings ? [settings.name, DISTRIBUTIONS[settings.distribution].title] : [],
      steps: names.map((name, at) => ({
        title: STEP_TITLES[name],
        state: at < position ? 'done' : at === position ? 'current' : 'todo',
      })),
    };
  }
}

export function nextPlace(status: Status): Place {
  const { nextStep: step, nextPackage: name } = status;
  if (step === 'generate' && hasConflicts(status)) return { step: 'resolve' };
  if (step === 'dry-run') return { step, name: name! };
  return step === 'gather' ? { step, name } : step === 'finish' ? { step, isResuming: true } : { step };
}
