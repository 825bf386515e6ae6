import { PackageURL } from 'packageurl-js';
import manifest from '../../package.json' with { type: 'json' };
import type { Project } from '../project/layout.js';
import { kitName, readSettings } from '../project/settings.js';
import { readState } from '../project/state.js';
import { hashOfFile } from '../system/files.js';
import { byCodeUnits } from '../system/text.js';
import type { Work } from '../system/work.js';
import { type KitEntry, reportKit } from './report.js';

const HASHES = { 'SHA-1': 'sha1', 'SHA-256': 'sha256' };

function purlOf({ coordinates, classifier, extension, label }: KitEntry): string {
  if (!coordinates?.groupId || !coordinates.artifactId)
    return new PackageURL('generic', undefined, label).toString();
  const qualifiers = {
    ...(classifier ? { classifier } : {}),
    ...(extension === 'jar' ? {} : { type: extension! }),
  };
  return new PackageURL(
    'maven',
    coordinates.groupId,
    coordinates.artifactId,
    coordinates.version,
    qualifiers,
  ).toString();
}

/** CycloneDX 1.5 has no field for where a licence is stated. */
function licenseProperties({ licenseSource, licenseEvidence, declaredLicense }: KitEntry): object[] {
  const values = { source: licenseSource ?? 'unknown', evidence: licenseEvidence, declared: declaredLicense };
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : { name: `${manifest.name}:license:${name}`, value: value.toWellFormed() },
  );
}

async function componentOf(project: Project, entry: KitEntry): Promise<object> {
  const { path, kind, coordinates, label, license } = entry;
  const hashes = [];
  for (const [alg, algorithm] of kind === 'tool' ? [] : Object.entries(HASHES))
    hashes.push({ alg, content: await hashOfFile(project.path(path), algorithm) });
  return {
    type: kind === 'tool' ? 'application' : 'library',
    'bom-ref': path.toWellFormed(),
    group: coordinates?.groupId,
    name: coordinates?.artifactId ?? label.toWellFormed(),
    version: coordinates?.version,
    purl: purlOf({ ...entry, label: label.toWellFormed() }),
    hashes: hashes.length > 0 ? hashes : undefined,
    licenses: license && [
      / |^LicenseRef-/.test(license) ? { expression: license } : { license: { id: license } },
    ],
    properties: licenseProperties(entry),
  };
}

/** CycloneDX 1.5. It holds no time, so the same kit gives the same document. */
export async function kitSbom(project: Project, work: Work): Promise<object> {
  const { artifacts } = await reportKit(project, work);
  const components: object[] = [];
  for (const entry of artifacts.sort((left, right) => byCodeUnits(left.path, right.path)))
    components.push(await componentOf(project, entry));
  return {
    bomFormat: 'CycloneDX',
    specVersion: '1.5',
    version: 1,
    metadata: {
      tools: { components: [{ type: 'application', name: manifest.name, version: manifest.version }] },
      component: {
        type: 'library',
        name: kitName(await readSettings(project)),
        version: String((await readState(project)).kit.version),
      },
    },
    components,
  };
}
