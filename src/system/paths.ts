// Relative paths with "/" between their parts. Faster than node:path, which matters on a kit of thousands.

export function parentOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), 0));
}

export function isBelow(folder: string, path: string): boolean {
  return path[folder.length] === '/' && path.startsWith(folder);
}

export function isAtOrBelow(folder: string, path: string): boolean {
  return path === folder || isBelow(folder, path);
}
