import type { PackageModel } from '../package/model.js';
import type { ProjectFiles } from '../project/project-files.js';
import type { Choices, Settings } from '../project/settings.js';

/** A remedy that needs no judgement. */
export type Fix =
  | { kind: 'purge-jars' }
  | { kind: 'delete'; paths: string[] }
  | { kind: 'choose'; choices: Choices }
  | { kind: 'record' };

export interface Spot {
  path: string;
  message: string;
  fix?: Fix;
}

export interface Rule<Subject> {
  id: string;
  level: 'error' | 'warning';
  reason: string;
  remedy: string;
  find(subject: Subject): Spot[] | Promise<Spot[]>;
}

export interface Sources {
  name: string;
  files: ProjectFiles;
  settings: Settings;
}

export interface Package extends Sources {
  model: PackageModel;
}

/** The spec as it stands, with the packager's edits. */
export interface Spec extends Package {
  path: string;
  text: string;
}
