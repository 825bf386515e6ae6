import { Step } from '../snapshots/step.js';
import type { Work } from '../work.js';
import type { Project } from './layout.js';
import { putGathering } from './state.js';

export async function returnToGathering(project: Project, work: Work): Promise<void> {
  const step = await Step.begin('gather', project, work);
  await putGathering(step, true);
  await step.end('Go back to gathering');
}
