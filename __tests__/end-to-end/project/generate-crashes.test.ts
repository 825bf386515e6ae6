// Generating makes the most writes, so its crashes run in a file of their own, beside the others.
import { SOURCES, surviveFaults } from '../../helpers/crashes';
import { recordedProject } from '../../helpers/projects';

test.each(['kill', 'full'] as const)('generate-all survives a %s midway', async (fault) => {
  await surviveFaults(await recordedProject(SOURCES), fault, ['-C', 'galaxy', 'generate-all'], 45);
});
