import type { Recording } from '../recording/recording.js';

/** The recordings and generated files that were found in a project of the Ruby tools. */
export interface LegacyContents {
  recordings: Map<string, Pick<Recording, 'commands' | 'produced'> & { isProven: boolean }>;
  /** Generated files that the old tool kept elsewhere. */
  files: {
    /** Its package; none for the kit's spec. */
    name?: string;
    kind: 'script' | 'spec';
    content: Buffer;
    /** As the old tool generated it, if its history still has that. */
    generated?: Buffer;
  }[];
}
