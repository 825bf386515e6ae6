import { dirname, join, relative } from 'node:path';
import { elementsOf, parseSource } from '../../java/xml-source.js';
import { type BuildFiles, type Change, changeOf } from '../build-files.js';
import type { RemedyOf } from '../remedy.js';
import { SourceEditor } from '../xml-editor.js';

/** A property that nothing sets, so a target with this condition never runs. */
const UNSET_PROPERTY = 'run.skipped.targets';

/** A task outside the targets runs before any of them. */
export function makeFolder({ folder }: RemedyOf<'make-folder'>, { sources }: BuildFiles): Change | undefined {
  const root = [...sources]
    .map(([path, source]) => parseSource(path, source))
    .find((element) => element?.name === 'project');
  if (!root) return undefined;
  const base = join(dirname(root.path), root.attributes.basedir ?? '');
  const editor = new SourceEditor(sources);
  editor.append(root, [], [[`mkdir dir="${relative(base, folder)}"`]]);
  return changeOf(editor.result());
}

/** The target stays, so those that depend on it still run, and so do those that it depends on. */
export function skipTarget({ target }: RemedyOf<'skip-target'>, { sources }: BuildFiles): Change | undefined {
  const editor = new SourceEditor(sources);
  for (const { name, attributes, attributeSpans, path, outer } of elementsOf(sources)) {
    if (name !== 'target' || attributes.name !== target) continue;
    const condition = attributeSpans.get('if');
    const at = outer.start + '<target'.length;
    if (condition) editor.replace(condition, UNSET_PROPERTY);
    else editor.replace({ path, start: at, end: at }, ` if="${UNSET_PROPERTY}"`);
  }
  return changeOf(editor.result());
}
