import { type Reconciled, reconcile } from '../merge/reconcile.js';
import type { Settings } from '../project/settings.js';
import type { ChangelogEntry, GeneratedRecord, State } from '../project/state.js';
import { changesFile, newEntry } from '../rpm/changelog.js';
import { type Distribution, DISTRIBUTIONS } from '../rpm/distributions.js';
import type { Step } from '../snapshots/step.js';
import { decode } from '../system/encoding.js';
import { readIfPresent } from '../system/files.js';
import { Freshness, IN_CONFLICT, type Part, recordKey } from './freshness.js';

export interface GeneratedFile {
  /** From the project's root. */
  path: string;
  outcome: Exclude<Reconciled, 'waiting'>;
  size?: number;
}

/** One run of the generate commands: what its parts share, and what they report. */
export class Generation {
  readonly freshness: Freshness;
  readonly distribution: Distribution;
  readonly files: GeneratedFile[] = [];
  readonly notes: string[] = [];

  constructor(
    readonly step: Step,
    readonly settings: Settings,
    readonly state: State,
  ) {
    this.freshness = new Freshness(step.project, step.tree, settings, state);
    this.distribution = DISTRIBUTIONS[settings.distribution];
  }

  /** Reports a part that is up to date, and says whether it is. */
  skipsFresh(name: string, part: Part): boolean {
    if (this.freshness.staleness(name, part).length > 0) return false;
    const { files, notes } = this.state.generated[recordKey(name, part)]!;
    const editable = this.freshness.editable(name, part);
    if (editable) this.files.push({ path: `output/${editable.output}`, outcome: 'unchanged' });
    for (const { file, size } of files)
      this.files.push({ path: `output/${name}/${file}`, outcome: 'unchanged', size });
    this.notes.push(...notes);
    return true;
  }

  /** Notes what a part was made from, and takes away the files that it no longer has. */
  record(name: string, part: Part, { files = [], notes = [], unpack }: Partial<GeneratedRecord> = {}): void {
    const key = recordKey(name, part);
    for (const { file } of this.state.generated[key]?.files ?? []) {
      if (!files.some((kept) => kept.file === file))
        this.step.removeUntracked(this.step.project.path('output', name, file));
    }
    this.state.generated[key] = {
      inputs: this.freshness.inputs(name, part),
      files: files.map(({ file, size }) => ({ file, size })),
      notes,
      unpack,
    };
    this.notes.push(...notes);
  }

  /** Writes a small file that is not for editing. */
  attach(name: string, file: string, content: string | Buffer): { file: string; size: number } {
    const path = `output/${name}/${file}`;
    const bytes = Buffer.from(content);
    const isUnchanged = readIfPresent(this.step.project.path(path))?.equals(bytes);
    if (!isUnchanged) this.step.writeUntracked(this.step.project.path(path), bytes);
    this.files.push({ path, outcome: isUnchanged ? 'unchanged' : 'written', size: bytes.length });
    return { file, size: bytes.length };
  }

  async merge(
    name: string,
    part: Part,
    text: string | undefined,
    made: Partial<GeneratedRecord> = {},
  ): Promise<void> {
    const file = this.freshness.editable(name, part)!;
    const key = recordKey(name, part);
    const earlierInputs = this.state.generated[key]?.inputs ?? {};
    const outcome = await reconcile(this.step, file, text);
    const isGuess = part !== 'script' && (await decode((await this.step.read(file.path))!)).encoding.isGuess;
    const guessed = isGuess
      ? [`${file.path} is not UTF-8, and was read as Western European. If that is wrong, save it as UTF-8.`]
      : [];
    this.record(name, part, { ...made, notes: [...(made.notes ?? []), ...guessed] });
    if (outcome !== 'conflict' && outcome !== 'waiting')
      return void this.files.push({ path: `output/${file.output}`, outcome });
    this.files.push({ path: file.path, outcome: 'conflict' });
    const record = this.state.generated[key]!;
    record.inputs = { ...(outcome === 'waiting' ? earlierInputs : record.inputs), edits: IN_CONFLICT };
  }

  /** The changelog, with an entry for this version. NAME.changes is the packager's: we only ever add to its top. */
  changelog(name: string, version: string, date: string): ChangelogEntry[] {
    const earlier = Object.hasOwn(this.state.changelogs, name) ? this.state.changelogs[name]! : [];
    const text =
      earlier.length === 0 ? `Initial package of version ${version}` : `Update to version ${version}`;
    // rpm wants entries in order of time.
    const latest = [date, earlier[0]?.date ?? date].sort()[1]!;
    const added =
      earlier[0]?.version === version ? [] : [newEntry(version, text, latest, this.settings.packager)];
    const entries = (this.state.changelogs[name] = [...added, ...earlier]);
    if (this.distribution.changelog === 'changes-file') {
      const present = readIfPresent(this.step.project.path('output', name, `${name}.changes`));
      const unwritten = present ? added.filter((entry) => !present.includes(changesFile([entry]))) : entries;
      this.attach(
        name,
        `${name}.changes`,
        Buffer.concat([Buffer.from(changesFile(unwritten)), present ?? Buffer.alloc(0)]),
      );
    }
    return entries;
  }
}
