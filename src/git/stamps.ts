// A stamp is a file's or folder's times, size and inode. While it stays the same, so does the content.
import { statfsSync, type Stats } from 'node:fs';

/** The times are exact to a fraction of a microsecond, and no program can set ctime back. */
export type Stamp = [ctimeMs: number, mtimeMs: number, size: number, inode: number, uid: number, gid: number];

/** By statfs(2): ext2 to ext4, Btrfs, XFS, F2FS, ZFS, tmpfs and overlayfs. */
const FILE_SYSTEMS_WITH_FOLDER_STAMPS = [
  0xef53, 0x9123683e, 0x58465342, 0xf2f52010, 0x2fc12fc1, 0x01021994, 0x794c7630,
];

export function stampOf({ ctimeMs, mtimeMs, size, ino, uid, gid }: Stats): Stamp {
  return [ctimeMs, mtimeMs, size, ino, uid, gid];
}

export const sizeIn = (stamp: Stamp | undefined): number => stamp?.[2] ?? 0;

export function isStampOf(stamp: Stamp | undefined, { ctimeMs, mtimeMs, size, ino }: Stats): stamp is Stamp {
  return stamp?.[0] === ctimeMs && stamp[1] === mtimeMs && stamp[2] === size && stamp[3] === ino;
}

/** What changed within one tick of the file system's clock could change again under the same stamp. */
export function isSettled(stamp: Stamp, scannedAtMs: number): boolean {
  const ctimeMs = stamp[0];
  const tickMs = ctimeMs % 1000 === 0 ? 2000 : 20;
  return ctimeMs < scannedAtMs - tickMs;
}

/** Whether a folder's stamp is sure to change with its list of names. On shared and FAT disks it may not. */
export function hasReliableFolderStamps(root: string): boolean {
  return FILE_SYSTEMS_WITH_FOLDER_STAMPS.includes(statfsSync(root).type);
}
