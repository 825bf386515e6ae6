// Rewrites the paths to a package's folder in shell text, for when the package is renamed.
import { escapeRegExp } from '../system/text.js';

export interface FolderRename {
  from: string;
  to: string;
  /** The sources have a src/FROM of their own, as a project named after its Java package does. */
  isAmbiguous: boolean;
}

const ROOT_VARIABLE = /\$\{?PROJECT_PREFIX\}?\/?$/;
const unquoted = (text: string): string => text.replace(/["'\\]/g, '');

/** Going by the last `cd` in the text. */
function endsInRoot(text: string, startsInRoot: boolean): boolean {
  const target = [...text.matchAll(/(?:^|[\s;&|(])(?:cd|pushd)\s+([^\s;&|)]+)/g)].at(-1)?.[1];
  return target === undefined ? startsInRoot : ROOT_VARIABLE.test(unquoted(target));
}

/** `startsInRoot` says whether the text begins to run in the folder that holds src/ and kit/. */
export function withRenamedFolder(
  text: string,
  { from, to, isAmbiguous }: FolderRename,
  startsInRoot: boolean,
): string {
  const folder = `src/${escapeRegExp(from)}`;
  return text.replace(new RegExp(`(?<![\\w.+-])${folder}(?![\\w.+-])`, 'g'), (mention, at: number) => {
    const earlier = text.slice(0, at);
    const pathSoFar = /[^\s=:;&|(<>]*$/.exec(earlier)![0];
    const isPackageFolder =
      !isAmbiguous ||
      ROOT_VARIABLE.test(unquoted(pathSoFar)) ||
      (/^(\.\/|%\{\w+\}\/)*$/.test(unquoted(pathSoFar)) &&
        endsInRoot(earlier.slice(0, at - pathSoFar.length), startsInRoot));
    return isPackageFolder ? `src/${to}` : mention;
  });
}
