import { gather } from '../../../flows/wizard/gather.js';
import { scratchFolder } from '../../helpers/scratch';
import { recordBuild, scratchProject } from '../../helpers/scratch-project';
import { ENTER, runStep } from '../../helpers/stub-prompts';

test('gather adds sources under the suggested name', async () => {
  const project = await scratchProject({ first: { README: '' } });
  await recordBuild(project, 'first', 'touch built');
  const sources = `${scratchFolder({ 'tool-2.1/README': '' })}/tool-2.1`;
  const { next } = await runStep(project, gather, [sources, ENTER]);
  expect(next).toEqual({ step: 'gather', name: 'tool' });
  expect(project.packageNames()).toEqual(['first', 'tool']);
});
