// Works around how npm runs `npm install --global GIT_URL`.
//
// npm clones the repository into its cache and runs `npm install` there, which inherits --global. That inner install
// replaces the package's global folder with a link to the clone. npm then unpacks the package through the link, and
// deletes the clone. The dependencies that it had unpacked meanwhile are lost with the replaced folder, so package.json
// also has `bundleDependencies`: npm unpacks a package that has any before it starts on the other dependencies.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Puts an empty folder back in place of the link. It acts when npm packs the clone, after the inner install. */
export function restoreGlobalFolder() {
  const {
    npm_config_global_prefix: prefix,
    npm_package_name: name,
    _PACOTE_NO_PREPARE_: isInner,
  } = process.env;
  const clone = process.cwd();
  if (!prefix || !name || isInner || !basename(clone).startsWith('git-clone')) return;
  const folder = join(prefix, 'lib/node_modules', name);
  const isLink = lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink();
  if (!isLink || !existsSync(folder) || realpathSync(folder) !== clone) return;
  unlinkSync(folder);
  mkdirSync(folder);
}
