// Generating makes the most writes, so its crashes run in a file of their own, beside the others.
import { SOURCES, surviveFaults } from '../../helpers/crashes';
import { recordedProject } from '../../helpers/projects';
import { furtherVariants } from '../../helpers/variants';

test.each(['kill', ...furtherVariants('full')] as const)(
  'generate-all survives a %s midway',
  async (fault) => {
    await surviveFaults(await recordedProject(SOURCES), fault, ['-C', 'galaxy', 'generate-all'], 45);
  },
);
