import type { Line } from '../../components/Lines.js';
import type { Rebuild, Verification } from '../../src/operations/verify.js';
import { adviceFor } from '../../src/repair/advice.js';
import type { Comparison } from '../../src/sandbox/comparison.js';
import { count, listSome } from '../../src/system/text.js';
import { done, warning } from './tones.js';

function comparisonLines({ identical, equivalent, different, missing }: Comparison): Line[] {
  const alike = [
    ...(identical.length > 0 ? [`${identical.length} identical`] : []),
    ...(equivalent.length > 0 ? [`${equivalent.length} with the same entries and classes`] : []),
  ];
  return [
    ...(alike.length > 0 ? [`  Against the dry run's jars: ${alike.join(', ')}`] : []),
    ...(different.length > 0 ? [warning(`Not the same as in the dry run: ${listSome(different)}`)] : []),
    ...(missing.length > 0
      ? [warning(`Made in the dry run, but not by build.sh: ${listSome(missing)}`)]
      : []),
  ];
}

export function failureLines({ name, diagnoses, log }: Rebuild): Line[] {
  return [
    { text: `${name} does not build offline.`, tone: 'error' },
    ...diagnoses.flatMap(({ message, nextStep }) => [`  ${message}`, `  ${nextStep}`]),
    `  The whole log: ${log}`,
  ];
}

function successLines({ name, rpms, comparison, rpmlint, undeclaredTools = [] }: Rebuild): Line[] {
  return [
    done(`${name} builds with no network.`),
    ...rpms.map((rpm) => `  ${rpm}`),
    ...(comparison ? comparisonLines(comparison) : []),
    ...(rpmlint
      ? [
          `  rpmlint: ${count(rpmlint.errors.length, 'error')}, ${count(rpmlint.warnings.length, 'warning')} (rpms/${name}/rpmlint.log)`,
        ]
      : []),
    ...undeclaredTools.map((tool) =>
      warning(
        `${name} runs ${tool.program}, which is not in BuildRequires, so a farm may lack it. ${adviceFor({ kind: 'build-requires', packages: [tool.package] }, name)}`,
      ),
    ),
  ];
}

export function describeSuccesses({ kit, packages, method, isStale, notBuilt }: Verification): Line[] {
  return [
    ...(kit.rpms.length > 0 ? [done(`Built the kit: ${kit.rpms[0]}`)] : []),
    ...packages.filter(({ ok }) => ok).flatMap(successLines),
    ...(method === 'build.sh'
      ? [
          warning(
            'rpmbuild is not installed, so only build.sh was run from the archives: no spec was tried and no RPM was built. `gjp doctor` says how to get it.',
          ),
        ]
      : []),
    ...notBuilt.map((name) =>
      warning(`${name} was not built: its spec is of style xmvn. Build it with mock or Koji.`),
    ),
    ...(isStale
      ? [
          warning(
            'output/ is behind the project, and this holds only for output/ as it is. Run `gjp generate-all`, then verify again.',
          ),
        ]
      : []),
  ];
}

export function failuresOf({ kit, packages }: Verification): Rebuild[] {
  return [kit, ...packages].filter(({ ok }) => !ok);
}
