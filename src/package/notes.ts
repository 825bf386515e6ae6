import { basename } from 'node:path';
import { isPlainId } from '../java/coordinates.js';
import { distinct, listSome } from '../system/text.js';
import type { Facts } from './facts.js';
import type { Library } from './libraries.js';

/** What the packager should know about a package. */
export function notesOn(
  { name, fields, statements, poms, choices, produced }: Facts,
  installed: number,
  carried: Library[],
): string[] {
  const unmapped = statements.flatMap(({ unknownLicenses }) => unknownLicenses ?? []).filter(Boolean);
  const unlicensed = carried.filter(({ license }) => !license).map(({ artifactId }) => artifactId);
  const unresolved = distinct(poms.flatMap((pom) => pom.unresolved));
  const unnamed = poms
    .flatMap(({ dependencies }) => dependencies)
    .filter(({ groupId, artifactId }) => !isPlainId(groupId) || !isPlainId(artifactId));
  const leftOut = produced.map(({ path, reason }) => `${basename(path)} (${reason})`);
  const unchosen = leftOut.length > 0 ? `left out are ${listSome(leftOut)}` : 'its dry run produced none';
  const notes: [applies: boolean, note: string][] = [
    [
      fields.license.origin === 'unknown',
      `The licence of ${name} is unknown${unmapped.length > 0 ? ` (upstream says "${unmapped.join('", "')}")` : ''}. Give it with --set license=SPDX-ID.`,
    ],
    [
      installed === 0,
      `${name} installs no jar: ${choices.filter ? 'its filter matches no produced file' : unchosen}. Choose files with --filter GLOB.`,
    ],
    [
      unlicensed.length > 0 && !choices.fields?.license,
      `${name} bundles ${unlicensed.join(', ')}, whose licence is unknown. Give the whole with --set license=EXPRESSION.`,
    ],
    [
      unresolved.length > 0,
      `Neither the sources nor the kit hold ${unresolved.join(', ')}, so what ${name} inherits from there is missing.`,
    ],
    [
      unnamed.length > 0,
      `${name} does not require ${unnamed.map(({ groupId, artifactId }) => `${groupId}:${artifactId}`).join(', ')}: that is no valid name.`,
    ],
  ];
  return notes.flatMap(([applies, note]) => (applies ? note : []));
}
