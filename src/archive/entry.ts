/** One member of a tar or zip archive, as the archive states it: nothing here is trusted yet. */
export interface ArchiveEntry {
  name: string;
  kind: 'file' | 'folder' | 'link' | 'hard link' | 'special';
  /** Zips made on Windows have none. */
  mode?: number;
  modified: Date;
  size: number;
  target?: string;
  /** How Windows spelled the name. */
  quirk?: 'backslashes' | 'code page';
  content(): AsyncIterable<Buffer>;
}

export interface ReadEvents {
  /** Bytes of the archive file consumed. */
  onRead(bytes: number): void;
  /** Bytes that came out of decompression. It throws to stop a bomb. */
  onExpanded(bytes: number): void;
}
