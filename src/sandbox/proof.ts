// What has been verified on this machine. It lapses by itself, as soon as output/ changes.
import { statSync } from 'node:fs';
import { digestOf } from '../git/tree.js';
import type { Project } from '../project/layout.js';
import { ifPresent, listFolder, readIfPresent } from '../system/files.js';

const proofPath = (project: Project, name: string): string => project.local('verified', name);

export function stampOfOutput(project: Project, name: string, kitName: string): string {
  const files = [name, kitName].flatMap((folder) =>
    listFolder(project.path('output', folder)).map((file) => project.path('output', folder, file)),
  );
  // The build reads neither osc's own files nor the changelog.
  const read = files.filter((path) => !/\/[._][^/]*$|\.changes$/.test(path));
  const stats = read.map((path) => ifPresent(() => statSync(path)));
  // To the millisecond, which is what a copy into an OBS checkout keeps.
  return digestOf([read, stats.map((file) => [file?.size, file?.mtime])]);
}

export function noteProof(project: Project, name: string, stamp: string | undefined): void {
  project.write(proofPath(project, name), stamp ?? '');
}

export function isVerified(project: Project, name: string, kitName: string): boolean {
  return readIfPresent(proofPath(project, name))?.toString() === stampOfOutput(project, name, kitName);
}
