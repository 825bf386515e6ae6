// `git push` sends no tags, so the project's tags are worked out from the step records in its history.
import { type Ancestry, type Commit, findCommit, peelTag, readAncestry } from '../git/ancestry.js';
import { listRefs, readRef } from '../git/refs.js';
import type { Repository } from '../git/repository.js';
import { listFolder, readIfPresent } from '../system/files.js';
import { byVersion } from '../system/text.js';
import { RECORDS, scriptPath, specPath } from './layout.js';
import { commitsOfStep } from './step-commits.js';
import { parseStepRecords, type StepRecord } from './step-record.js';
import { numberIn, SERIES, tagName } from './tag-names.js';

export interface TagTarget {
  commit: string;
  message?: string;
}

interface KnownTag {
  /** An abort or an undo took it away. */
  isRemoved: boolean;
  /** Undefined where this clone lacks the commit. */
  locate: () => TagTarget | undefined;
}

export interface TagHistory {
  ancestry: Ancestry;
  /** Oldest first. */
  tags: Map<string, KnownTag>;
}

/** The tag as git has it in this clone. */
function readTagRef(repository: Repository, name: string): TagTarget | undefined {
  const oid = readRef(repository.workTree, `refs/tags/${name}`);
  const target = oid === undefined ? undefined : peelTag(repository, oid);
  return target && findCommit(repository, target.commit) && target;
}

/** By its subject, which names the generated file. */
function wasMadeFor({ message }: Commit, tag: string): boolean {
  const subject = message.split('\n')[0]!;
  if (numberIn(SERIES.kitArchive, tag)) return subject === 'Archive the kit';
  if (numberIn(SERIES.kitSpec, tag)) return / kit\/\S+\.spec/.test(subject);
  const [, name = '', kind] = /^gjp_generate_(.+)_(spec|build_script)_\d+$/.exec(tag) ?? [];
  return subject.split(' ').includes(kind === 'spec' ? specPath(name) : scriptPath(name));
}

/** A step makes one commit for each tag, in order, except where the last commit already holds the files. */
function inferCommit(ancestry: Ancestry, last: Commit, record: StepRecord, name: string): string | undefined {
  if ([SERIES.init, SERIES.started, SERIES.finished].some((series) => numberIn(series, name)))
    return last.oid;
  const { base, parts = [] } = commitsOfStep(ancestry, last, record) ?? {};
  let commit = base;
  for (const tag of record.tagged.slice(0, record.tagged.indexOf(name) + 1))
    if (parts[0] && wasMadeFor(parts[0], tag)) commit = parts.shift()!.oid;
  return commit;
}

function locate(
  repository: Repository,
  ancestry: Ancestry,
  last: Commit,
  record: StepRecord,
  name: string,
): TagTarget | undefined {
  const target = record.targets?.find((each) => each.name === name);
  const named = target && findCommit(repository, target.commit ?? last.oid)?.oid;
  const commit = named ?? (record.undoes ? undefined : inferCommit(ancestry, last, record, name));
  if (commit && target) return { commit, message: target.message };
  const ref = readTagRef(repository, name);
  return commit && commit !== ref?.commit ? { commit } : ref;
}

/** A shallow clone lacks the early steps, but each recording holds the number of its dry run. */
function recordedDryRuns({ workTree }: Repository): number[] {
  const folder = workTree.path(RECORDS, 'recordings');
  return listFolder(folder).flatMap((file) => {
    const number = /^ {2}"dryRun": (\d+)/m.exec(readIfPresent(`${folder}/${file}`)?.toString() ?? '')?.[1];
    return number ? Number(number) : [];
  });
}

function replay(repository: Repository, ancestry: Ancestry): TagHistory['tags'] {
  const tags: TagHistory['tags'] = new Map();
  function add(name: string, locate: KnownTag['locate'] = () => readTagRef(repository, name)): void {
    tags.delete(name);
    tags.set(name, { isRemoved: false, locate });
  }
  const steps = [...ancestry.commits.values()]
    .reverse()
    .map((commit) => ({ commit, records: parseStepRecords(commit.message) }));
  const records = steps.flatMap((step) => step.records);
  const recorded = new Set(
    records.flatMap(({ tagged, untagged }) => [...tagged, ...untagged.map(({ name }) => name)]),
  );

  // The Ruby gjp wrote tags and no records. A tag outside the history is of another branch, or of deleted
  // commits, unless the history has lost its first step to a rewrite.
  const unrecorded = listRefs(repository.workTree, 'tags')
    .filter((name) => name.startsWith('gjp_') && !recorded.has(name))
    .sort(byVersion)
    .map((name) => ({ name, commit: readTagRef(repository, name)?.commit ?? '' }));
  const isShallow = ancestry.boundary.length > 0;
  if (!isShallow && !records.some(({ kind }) => kind === 'init' || kind === 'import'))
    for (const { name } of unrecorded) add(name);
  for (const number of isShallow ? recordedDryRuns(repository) : [])
    for (const series of [SERIES.started, SERIES.finished]) add(tagName(series, number));

  for (const { commit, records } of steps) {
    for (const tag of unrecorded) if (tag.commit === commit.oid) add(tag.name);
    for (const record of records) {
      for (const { name } of record.untagged) {
        const reopened = numberIn(SERIES.finished, name);
        if (reopened && !tags.has(tagName(SERIES.started, reopened))) add(tagName(SERIES.started, reopened));
        if (tags.has(name)) tags.get(name)!.isRemoved = true;
      }
      for (const name of record.tagged) {
        const restored = record.undoes ? tags.get(name)?.locate : undefined;
        add(name, restored ?? (() => locate(repository, ancestry, commit, record, name)));
      }
    }
  }
  return tags;
}

const replayed = new WeakMap<Repository, TagHistory & { head?: string }>();

export function readTagHistory(repository: Repository): TagHistory {
  const head = repository.head();
  const known = replayed.get(repository);
  if (known && known.head === head) return known;
  const ancestry = readAncestry(repository, head);
  const history = { head, ancestry, tags: replay(repository, ancestry) };
  replayed.set(repository, history);
  return history;
}
