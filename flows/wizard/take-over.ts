import { importProject } from '../../src/legacy/import.js';
import { foreignKind, IMPORT_NOTICES } from '../../src/legacy/recognise.js';
import { done } from '../messages/tones.js';
import type { Route, Session } from './session.js';

/** Imports a project that was made by gjp or tetra. */
export async function takeOver({ ui, project }: Session): Promise<Route> {
  const notice = IMPORT_NOTICES[foreignKind(project)!];
  if (notice && !(await ui.confirm('Import this project?', notice, 'Import it'))) return { step: 'leave' };
  ui.say(...(await ui.work('Importing', (work) => importProject(project, work))).map(done));
  return { step: 'overview' };
}
