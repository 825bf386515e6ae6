// A search service with Maven Central's interface: SERVICE/solrsearch/select.
import * as z from 'zod/mini';
import { arePlain, type Coordinates } from '../java/coordinates.js';
import { readMavenSettings } from '../java/maven-settings.js';
import { getBytes, NotFound, publicUrl, Unreachable } from '../system/http.js';
import type { Work } from '../system/work.js';
import { proxyFor } from './configuration.js';

const MOST_ROWS = 200;

const answerSchema = z.object({
  response: z.object({
    docs: z.array(
      z.object({
        g: z.string(),
        a: z.string(),
        v: z.optional(z.string()),
        latestVersion: z.optional(z.string()),
      }),
    ),
  }),
});

async function search(service: string, query: Record<string, string>, work: Work): Promise<Coordinates[]> {
  const endpoint = `${service.replace(/(\/solrsearch\/select)?\/*$/, '')}/solrsearch/select`;
  const address = `${endpoint}?${new URLSearchParams({ ...query, rows: String(MOST_ROWS), wt: 'json' }).toString()}`;
  const unusable = new Unreachable(
    `${publicUrl(endpoint)} did not answer in the format of a Maven search service.`,
    ['Check the address of the search service.'],
  );
  const bytes = await getBytes(
    address,
    { proxy: await proxyFor(address, await readMavenSettings()) },
    work,
  ).catch((error: unknown) => {
    throw error instanceof NotFound ? unusable : error;
  });
  try {
    const { docs } = answerSchema.parse(JSON.parse(bytes.toString())).response;
    return docs
      .map(({ g, a, v, latestVersion }) => ({ groupId: g, artifactId: a, version: v ?? latestVersion ?? '' }))
      .filter(arePlain);
  } catch {
    throw unusable;
  }
}

/** The services are asked in order, until one can be reached. */
export class Search {
  constructor(private readonly services: string[]) {}

  private async query(query: Record<string, string>, work: Work): Promise<Coordinates[]> {
    for (const [index, service] of this.services.entries()) {
      try {
        return await search(service, query, work);
      } catch (error) {
        if (!(error instanceof Unreachable) || index === this.services.length - 1) throw error;
      }
    }
    return [];
  }

  /** One file may have been published under several names. */
  bySha1(sha1: string, work: Work): Promise<Coordinates[]> {
    return this.query({ q: `1:${sha1}` }, work);
  }

  /** Every version, or just the one named: a popular name has more results than one response holds. */
  byName(artifactId: string, version: string | undefined, work: Work): Promise<Coordinates[]> {
    return this.query({ q: `a:${artifactId}${version ? ` AND v:${version}` : ''}`, core: 'gav' }, work);
  }
}
