import { basename } from 'node:path';
import { type Project, scriptPath, specPath } from '../project/layout.js';
import { kitName, kitSpecPath, type Settings } from '../project/settings.js';
import { SERIES } from '../snapshots/tags.js';
import { readIfPresent } from '../system/files.js';
import { hasMarkers } from './markers.js';
import { parseTextFile } from './text-file.js';

/** A file that we generate and the packager may edit, in either of its two copies. */
export interface EditableFile {
  /** The tracked copy. */
  path: string;
  /** The copy for the build farm, from output/. */
  output: string;
  /** The tags that hold it as generated. */
  series: string;
  mode: number;
}

function editable(path: string, outputFolder: string, series: string, mode = 0o644): EditableFile {
  return { path, output: `${outputFolder}/${basename(path)}`, series, mode };
}

export const scriptFile = (name: string): EditableFile =>
  editable(scriptPath(name), name, SERIES.script(name), 0o755);
export const specFile = (name: string): EditableFile => editable(specPath(name), name, SERIES.spec(name));
export const kitSpecFile = (settings: Settings): EditableFile =>
  editable(kitSpecPath(settings), kitName(settings), SERIES.kitSpec);

export function editableFiles(project: Project, settings: Settings): EditableFile[] {
  return [
    ...project.packageNames().flatMap((name) => [scriptFile(name), specFile(name)]),
    kitSpecFile(settings),
  ];
}

/** This machine's note of what it last put into output/, by which an edit there is told. */
export const publishedPath = (project: Project, file: EditableFile): string =>
  project.local('published', file.output);

/** The files themselves say it, so resolving by hand needs no further step. */
export async function conflictedFiles(project: Project, settings: Settings): Promise<EditableFile[]> {
  const conflicted: EditableFile[] = [];
  for (const file of editableFiles(project, settings)) {
    const bytes = readIfPresent(project.path(file.path));
    if (bytes && hasMarkers((await parseTextFile(bytes)).lines)) conflicted.push(file);
  }
  return conflicted;
}
