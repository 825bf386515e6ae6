/** A tag, with what it takes to make it again. */
export interface TagRecord {
  name: string;
  commit: string;
  message?: string;
}

/** What a step's last commit says about it, in a trailer, so that a clone can list and undo it. */
export interface StepRecord {
  kind: string;
  /** The commit that holds the project as the step found it. */
  base?: string;
  tagged: string[];
  untagged: TagRecord[];
  /** The step that this one takes back. */
  undoes?: string;
}

/** Marks a commit that a step makes on its way. */
export const PART_OF_STEP = 'Gjp-Part-Of: ';

const TRAILER = 'Gjp-Step: ';

export function stepMessage(summary: string, record: StepRecord): string {
  return `${summary}\n\n${TRAILER}${JSON.stringify(record)}`;
}

export function parseStepRecord(message: string): StepRecord | undefined {
  const line = message.split('\n').find((text) => text.startsWith(TRAILER));
  try {
    return line ? (JSON.parse(line.slice(TRAILER.length)) as StepRecord) : undefined;
  } catch {
    // A message reworded by hand is the packager's commit from then on.
    return undefined;
  }
}
