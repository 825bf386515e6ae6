import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isFile } from '../system/files.js';
import { findHome } from '../system/programs.js';
import type { XmlElement } from './xml.js';

type Fields = Partial<Record<string, string>>;

/** The parts of the packager's settings.xml files that say how repositories are reached. */
export interface MavenSettings {
  mirrors: Fields[];
  servers: Fields[];
  proxies: Fields[];
  /** Of the active profiles. */
  repositories: Fields[];
  /** Where the packager's own builds keep their downloads. */
  localRepository: string;
}

/** The packager's settings files. The user's takes precedence over the installation's. */
export function packagerSettingsFiles(): { user?: string; installation?: string } {
  const home = findHome('mvn');
  return {
    user: [`${homedir()}/.m2/settings.xml`].find(isFile),
    installation: [...(home ? [`${home}/conf/settings.xml`] : []), '/etc/maven/settings.xml'].find(isFile),
  };
}

function fieldsOf(element: XmlElement): Fields {
  const expanded = (value: string): string =>
    value.replace(/\$\{env\.(\w+)\}/g, (written, name: string) => process.env[name] ?? written);
  return Object.fromEntries(element.children.map(({ name, text }) => [name, expanded(text) || undefined]));
}

export async function readMavenSettings(): Promise<MavenSettings> {
  const { children, parseXml, text } = await import('./xml.js');
  const { user, installation } = packagerSettingsFiles();
  const documents: XmlElement[] = [];
  for (const path of [user, installation]) if (path) documents.push(await parseXml(readFileSync(path), path));
  const all = (name: string): XmlElement[] => documents.flatMap((document) => children(document, name));
  const active = all('activeProfiles').map((profile) => profile.text);
  const profiles = all('profiles').filter(
    (profile) =>
      active.includes(text(profile, 'id') ?? '') || text(profile, 'activation', 'activeByDefault') === 'true',
  );
  const localRepository = documents.map((document) => fieldsOf(document).localRepository).find(Boolean);
  return {
    mirrors: all('mirrors').map(fieldsOf),
    servers: all('servers').map(fieldsOf),
    proxies: all('proxies')
      .map(fieldsOf)
      .filter((proxy) => proxy.active !== 'false'),
    repositories: profiles.flatMap((profile) => children(profile, 'repositories')).map(fieldsOf),
    localRepository: (localRepository ?? '${user.home}/.m2/repository').replace('${user.home}', homedir),
  };
}

/** Most settings hold none, and then the XML parser need not be loaded. */
export async function mavenPasswords(): Promise<string[]> {
  const texts = Object.values(packagerSettingsFiles()).map((path) =>
    path ? readFileSync(path, 'latin1').replace(/\0|<!--[^]*?-->/g, '') : '',
  );
  if (!texts.some((xml) => xml.includes('<password>'))) return [];
  const { servers, proxies } = await readMavenSettings();
  return [...servers, ...proxies].flatMap(({ password }) => password ?? []);
}
