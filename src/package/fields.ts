import { isSpdxExpression, toSpdx, UNKNOWN_LICENSE } from '../java/licenses.js';
import type { Choices, FieldName } from '../project/settings.js';
import { UsageProblem } from '../system/errors.js';
import { oneLine } from '../system/text.js';
import { LONGEST_LINE, toSummary } from './summary.js';
import type { Statement } from './upstream.js';
import { isRpmVersion, toRpmVersion } from './version.js';

export interface Field {
  /** As it goes into the spec, before escaping. Empty where nothing is known. */
  value: string;
  origin: string;
}

export type Fields = Record<FieldName, Field>;

const ANSWER = 'your answer';

/** The first statement that gives the field, with no property left unresolved. */
export function stated(
  statements: Statement[],
  key: 'groupId' | 'artifactId' | 'version' | 'title' | 'description' | 'url' | 'license',
): Field | undefined {
  // Prose may well speak of ${...}.
  const isUsable = (value = ''): boolean =>
    oneLine(value) !== '' && (key === 'description' ? !/^\$\{[^}]*\}$/.test(value) : !value.includes('${'));
  const found = statements.find((statement) => isUsable(statement[key]));
  return found && { value: found[key]!, origin: found.origin };
}

function summaryOf(name: string, title?: Field, description?: Field): Field {
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');
  const sentence = description && {
    ...description,
    value: toSummary(description.value.replace(/^(A|An|The) (?=\S+ )/, '')),
  };
  const fits = sentence && oneLine(description.value).split('. ')[0]!.length <= LONGEST_LINE + 1;
  const named =
    title && bare(title.value) !== bare(name) ? { ...title, value: toSummary(title.value) } : undefined;
  return (
    [fits ? sentence : undefined, named, sentence].find((field) => field?.value) ?? {
      value: 'Software for the Java platform',
      origin: 'a default, for upstream gives none',
    }
  );
}

export function resolveFields(
  name: string,
  statements: Statement[],
  answers: Choices['fields'] = {},
): Fields {
  const pick = (key: FieldName & keyof Statement): Field | undefined => {
    const answer = answers[key];
    return answer ? { value: answer, origin: ANSWER } : stated(statements, key);
  };
  const unknown: Field = { value: '', origin: 'unknown' };
  const [version = unknown, license, description, url = unknown] = (
    ['version', 'license', 'description', 'url'] as const
  ).map(pick);
  const summary = answers.summary
    ? { value: toSummary(answers.summary), origin: ANSWER }
    : summaryOf(name, stated(statements, 'title'), description);
  const isAsGiven = version.origin === ANSWER && isRpmVersion(version.value) && version.value.includes('~');
  // rpmlint wants a description to say more than the summary.
  const saysMore =
    description &&
    (description.origin === ANSWER || oneLine(description.value).length > summary.value.length + 1);
  const address = oneLine(url.value).replaceAll(' ', '%20');
  return {
    version: { ...version, value: isAsGiven ? version.value : (toRpmVersion(version.value) ?? '') },
    license: license
      ? {
          ...license,
          value: isSpdxExpression(license.value)
            ? license.value
            : (toSpdx({ name: license.value }) ?? license.value),
        }
      : { ...unknown, value: UNKNOWN_LICENSE },
    summary,
    description: saysMore
      ? description
      : { value: `This package provides ${name}: ${summary.value}.`, origin: 'the summary' },
    url: { ...url, value: address },
  };
}

export function requireVersion(name: string, fields: Fields): void {
  if (fields.version.value) return;
  throw new UsageProblem(`Nothing in the sources of ${name} gives its version.`, [
    'Give it with --set version=VERSION. The same flag takes license, summary, description and url.',
  ]);
}
