import type { DistributionId } from '../project/settings.js';

export interface Distribution {
  title: string;
  release: string;
  groups?: { library: string; javadoc: string };
  /** In the spec, in NAME.changes, or kept by the distribution's own version control. */
  changelog: 'entries' | 'changes-file' | 'none';
  /** Goes before a Java version in a dependency. */
  javaEpoch: string;
  /** Owns the Java folders, and defines their macros. */
  filesystem: string;
  /** Java is not built for every architecture there. */
  hasJavaArches: boolean;
  /** What `%mvn_build` needs. */
  mavenLocal: string;
}

export const DISTRIBUTIONS: Record<DistributionId, Distribution> = {
  opensuse: {
    title: 'openSUSE',
    release: '0',
    groups: { library: 'Development/Libraries/Java', javadoc: 'Documentation/HTML' },
    changelog: 'changes-file',
    javaEpoch: '',
    filesystem: 'javapackages-filesystem',
    hasJavaArches: false,
    mavenLocal: 'maven-local',
  },
  fedora: {
    title: 'Fedora',
    release: '1%{?dist}',
    changelog: 'entries',
    javaEpoch: '1:',
    filesystem: 'javapackages-filesystem',
    hasJavaArches: true,
    mavenLocal: 'maven-local-openjdk25',
  },
  mageia: {
    title: 'Mageia',
    release: '%mkrel 1',
    groups: { library: 'Development/Java', javadoc: 'Documentation' },
    changelog: 'none',
    javaEpoch: '1:',
    filesystem: 'jpackage-utils',
    hasJavaArches: false,
    mavenLocal: 'maven-local',
  },
};

/** "java-headless >= 1:11" */
export function javaDependency(
  name: string,
  version: number | undefined,
  { javaEpoch }: Distribution,
): string {
  if (version === undefined) return name;
  return `${name} >= ${javaEpoch}${version <= 8 ? `1.${version}.0` : version}`;
}
