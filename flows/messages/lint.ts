import type { Finding } from '../../src/operations/lint.js';
import { count } from '../../src/system/text.js';

export function tally(findings: Finding[]): string {
  const errors = findings.filter(({ level }) => level === 'error').length;
  return `${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}`;
}

export function describeFindings(findings: Finding[]): string[] {
  return findings.flatMap(({ level, rule, path, message, reason, remedy }, at) => [
    `${level} ${rule}: ${path}: ${message}`,
    // Once for a run of findings of one rule.
    ...(findings[at + 1]?.rule === rule ? [] : [`  ${reason}`, `  ${remedy}`]),
  ]);
}
