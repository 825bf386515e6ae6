// Settles the licences that the kit's own files leave unknown.
import { basename } from 'node:path';
import { arePlain, type Coordinates, formatCoordinates, repositoryPath } from '../java/coordinates.js';
import { fitsDeclared } from '../java/licenses.js';
import { type Evidence, licenseOfSources } from '../java/source-licenses.js';
import { kitOf } from '../kit/content.js';
import { type KitItem, listKitItems } from '../kit/inventory.js';
import { checkSettled, closestPattern, readLicenseRecords } from '../kit/license-records.js';
import { namesOf } from '../kit/licenses.js';
import { LOOKED_UP_LICENSES, type Project } from '../project/layout.js';
import { projectFiles } from '../project/project-files.js';
import { putSettings } from '../project/settings-schema.js';
import { readSettings } from '../project/settings.js';
import { Transaction } from '../project/transaction.js';
import { requireNoDryRun } from '../recording/dry-run.js';
import { Repositories } from '../remote/repositories.js';
import { Cancelled, Problem, UsageProblem } from '../system/errors.js';
import { remove } from '../system/files.js';
import { NotFound } from '../system/http.js';
import { distinctBy } from '../system/lists.js';
import { byCodeUnits, count } from '../system/text.js';
import { meter, type Work } from '../system/work.js';

const AT_ONCE = 8;

export interface LicenseLookUp {
  /** The artifacts whose licence has just become known. */
  found: KitItem[];
  unknown: KitItem[];
  /** Why the repositories could not be asked for every artifact. */
  failure?: string;
}

function listItems({ snapshots, tree, work }: Transaction): Promise<KitItem[]> {
  return listKitItems(projectFiles(snapshots, tree), kitOf(tree), work);
}

async function lookUp(
  project: Project,
  repositories: Repositories,
  coordinates: Coordinates,
  work: Work,
): Promise<Evidence | undefined> {
  const [path, jar] = [repositoryPath(coordinates, 'jar', 'sources'), project.newScratchPath()];
  try {
    await repositories.download(path, jar, { ...work, progress() {} });
    // A damaged jar states nothing.
    return await licenseOfSources(jar, basename(path)).catch(() => undefined);
  } catch (error) {
    if (error instanceof NotFound) return undefined;
    throw error;
  } finally {
    remove(jar);
  }
}

/** Stops asking at the first failure, since each further try would wait as long. */
async function lookUpAll(
  project: Project,
  wanted: Coordinates[],
  work: Work,
): Promise<{ evidence: Map<string, Evidence>; failure?: string }> {
  const evidence = new Map<string, Evidence>();
  const advance = meter(work, { label: 'Looking up licences', total: wanted.length, unit: 'files' });
  const queue = wanted.values();
  let repositories: Promise<Repositories> | undefined;
  let failure: string | undefined;
  async function workOff(): Promise<void> {
    for (const coordinates of queue) {
      if (failure !== undefined) return;
      try {
        const found = await lookUp(
          project,
          await (repositories ??= Repositories.open(project)),
          coordinates,
          work,
        );
        if (found) evidence.set(formatCoordinates(coordinates), found);
      } catch (error) {
        if (!(error instanceof Problem) || error instanceof Cancelled) throw error;
        failure ??= error.message;
      }
      advance(1);
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, workOff));
  return { evidence, failure };
}

/**
 * Reads the sources jar of each artifact of unknown licence, and records what it states. The jars stay out of the
 * kit, since no build asked for them.
 */
export async function lookUpLicenses(project: Project, work: Work): Promise<LicenseLookUp> {
  await requireNoDryRun(project);
  const transaction = await Transaction.begin('kit licenses', project, work);
  const unknown = (await listItems(transaction)).filter(({ license }) => !license);
  const wanted = distinctBy(
    unknown.flatMap(({ coordinates }) => coordinates ?? []).filter(arePlain),
    formatCoordinates,
  );
  if (wanted.length === 0) return { found: [], unknown };
  const { evidence, failure } = await lookUpAll(project, wanted, work);

  const result: LicenseLookUp = { found: [], unknown: [], failure };
  const records = new Map(Object.entries((await readLicenseRecords(project)).lookedUp));
  for (const item of unknown) {
    const key = item.coordinates ? formatCoordinates(item.coordinates) : '';
    const stated = evidence.get(key);
    if (stated && fitsDeclared(stated.license, item.declaredLicense)) {
      records.set(key, stated);
      result.found.push({
        ...item,
        license: stated.license,
        licenseSource: 'sources',
        licenseEvidence: stated.evidence,
      });
    } else result.unknown.push(item);
  }
  if (result.found.length === 0) return result;
  const sorted = [...records].sort(([left], [right]) => byCodeUnits(left, right));
  await transaction.putJson(LOOKED_UP_LICENSES, Object.fromEntries(sorted));
  await transaction.apply(`Look up the licences of ${count(result.found.length, 'artifact')}`);
  return result;
}

/** Writes the packager's word into gjp.json, and returns the artifacts that it covers. An empty licence takes it back. */
export async function settleLicense(
  project: Project,
  pattern: string,
  license: string,
  work: Work,
): Promise<KitItem[]> {
  await requireNoDryRun(project);
  if (license) checkSettled({ [pattern]: license });
  const transaction = await Transaction.begin('kit licenses', project, work);
  const settings = await readSettings(project);
  const covered = (await listItems(transaction)).filter((item) => closestPattern([pattern], namesOf(item)));
  if (covered.length === 0 && !Object.hasOwn(settings.licenses ?? {}, pattern)) {
    throw new UsageProblem(`Nothing in the kit matches ${pattern}.`, [
      "Give GROUP:ARTIFACT, GROUP:ARTIFACT:VERSION or a jar's file name. `gjp kit list` shows them.",
    ]);
  }
  const entries = Object.entries({ ...settings.licenses, [pattern]: license }).filter(([, value]) => value);
  await putSettings(transaction, {
    ...settings,
    licenses: entries.length > 0 ? Object.fromEntries(entries) : undefined,
  });
  await transaction.apply(
    license ? `Set the licence of ${pattern} to ${license}` : `Forget the licence set for ${pattern}`,
  );
  return covered;
}
