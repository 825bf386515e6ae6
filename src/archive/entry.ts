/** One member of a tar or zip archive, as the archive states it: nothing here is trusted yet. */
export interface ArchiveEntry {
  name: string;
  kind: 'file' | 'folder' | 'link' | 'hard link' | 'special';
  /** Zips made on Windows have none. */
  mode?: number;
  modified: Date;
  size: number;
  target?: string;
  /** Set where a Windows tool wrote the name in a non-standard way. */
  quirk?: 'backslashes' | 'code page';
  content(): AsyncIterable<Buffer>;
}

export interface ReadEvents {
  /** Bytes of the archive file consumed. */
  onRead(bytes: number): void;
  /** Bytes that came out of decompression. It throws when the size limit is exceeded. */
  onExpanded(bytes: number): void;
}
