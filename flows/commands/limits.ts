import type { Limits } from '../../src/sources/obtain.js';
import { UsageProblem } from '../../src/system/errors.js';

export interface LimitOptions {
  maxSize?: string;
  maxEntries?: string;
}

function amount(flag: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, digits, unit = ''] = /^(\d+(?:\.\d+)?)\s*([kMGT]?)B?$/i.exec(text) ?? [];
  if (!digits)
    throw new UsageProblem(`${flag} takes a number, not "${text}".`, ['Write it as 800000, 500M or 20G.']);
  return Number(digits) * 1000 ** ['', 'K', 'M', 'G', 'T'].indexOf(unit.toUpperCase());
}

export function limitsOf({ maxSize, maxEntries }: LimitOptions): Limits {
  return { maxBytes: amount('--max-size', maxSize), maxEntries: amount('--max-entries', maxEntries) };
}
