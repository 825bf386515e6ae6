// The licence files and documents at the top of upstream's sources.
import { basename } from 'node:path';
import { parentOf } from '../system/paths.js';
import type { Inspection } from './inspection.js';

const LICENSE_FILE =
  /^((UN)?LICEN[SC]E|COPYING|COPYRIGHT|NOTICE)([._-][\w.-]+)?$|^([\w.]+[_-]LICEN[SC]E|[AL]?GPL(-?v?[\d.]*\d)?)(\.(txt|md))?$/i;
const DOC_FILE =
  /^(README|CHANGES|CHANGELOG|NEWS|AUTHORS|RELEASE[-_]?NOTES)(\.(md|txt|rst|adoc|markdown|html))?$/i;

export type PackageSources = Pick<Inspection, 'name' | 'sourceRoot' | 'files' | 'modules'>;

export const isLicenseName = (name: string): boolean => LICENSE_FILE.test(name);
export const isDocumentName = (name: string): boolean => LICENSE_FILE.test(name) || DOC_FILE.test(name);

/** At the top of the sources, or else beside the top POM. */
function atTop({ sourceRoot, files, modules }: PackageSources, fileName: RegExp): string[] {
  const found = files
    .filter(
      ({ path, origin, linkTarget }) => origin === 'source' && !linkTarget && fileName.test(basename(path)),
    )
    .map(({ path }) => path);
  const levels = [sourceRoot, parentOf(modules[0]?.path ?? '')].map((level) =>
    found.filter((path) => parentOf(path) === level),
  );
  return levels.find((level) => level.length > 0) ?? [];
}

export const licenseFilesOf = (sources: PackageSources): string[] => atTop(sources, LICENSE_FILE);
export const docFilesOf = (sources: PackageSources): string[] => atTop(sources, DOC_FILE);
