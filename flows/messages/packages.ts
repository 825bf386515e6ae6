import type { Line } from '../../components/Lines.js';
import type { Removed } from '../../src/operations/packages/remove.js';
import type { Renamed } from '../../src/operations/packages/rename.js';
import { packageFolder } from '../../src/project/layout.js';
import { done, warning } from './tones.js';

export const describeRenamed = ({ from, to, notes }: Renamed): Line[] => [
  done(`Renamed ${from} to ${to}. Its sources, patches and your edits are now in ${packageFolder(to)}.`),
  ...notes.map(warning),
];

/** `undo` names the command or menu entry that undoes a step. */
export const describeRemoved = ({ name, notes }: Removed, undo: string): Line[] => [
  done(`Removed ${name} from the project. To bring it back, use ${undo}.`),
  ...notes.map(warning),
];
