import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isFolder, listFolder } from './files.js';

export const isUrl = (text: string): boolean => /^https?:\/\//i.test(text);

/** Expands ~ and makes the path absolute, for paths typed into the wizard rather than a shell. */
export function expandPath(text: string, from: string): string {
  if (text.startsWith('file://') && URL.canParse(text)) return fileURLToPath(text);
  return resolve(from, text.replace(/^~(?=\/|$)/, homedir()));
}

/** Completes a typed path as far as it is certain, as a shell's Tab does. */
export function completePath(typed: string, from: string): { text: string; candidates: string[] } {
  const cut = typed.lastIndexOf('/') + 1;
  const [typedFolder, start] = [typed.slice(0, cut), typed.slice(cut)];
  const folder = expandPath(typedFolder, from);
  const candidates = readableNames(folder)
    .filter((name) => name.startsWith(start) && (start !== '' || !name.startsWith('.')))
    .map((name) => (isFolder(`${folder}/${name}`) ? `${name}/` : name));
  let common = candidates[0] ?? start;
  while (!candidates.every((name) => name.startsWith(common))) common = common.slice(0, -1);
  return { text: typedFolder + common, candidates };
}

function readableNames(folder: string): string[] {
  try {
    return listFolder(folder);
  } catch {
    return [];
  }
}
