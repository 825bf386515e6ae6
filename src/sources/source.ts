import type { Provenance } from './origin.js';

/** Something that the packager named, as a file or folder on this machine. */
export interface Source {
  path: string;
  name: string;
  isFolder: boolean;
  /** Where it was downloaded from, without credentials. An address with a query is not kept, for that may be one. */
  url?: string;
  provenance?: Provenance;
}
