import type { Recording } from '../recording/recording.js';

/** What an importer found in a project, in our terms. */
export interface Inheritance {
  recordings: Map<string, Pick<Recording, 'commands' | 'produced'> & { isProven: boolean }>;
  /** Generated files that the old tool kept elsewhere. */
  files: {
    /** Its package; none for the kit's spec. */
    name?: string;
    part: 'script' | 'spec';
    content: Buffer;
    /** As the old tool generated it, where its history tells. */
    generated?: Buffer;
  }[];
}
