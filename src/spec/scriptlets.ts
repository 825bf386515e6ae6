// What a package with a systemd unit runs when it is installed and removed.
import { basename } from 'node:path';
import type { InstallPlan } from '../package/install-plan.js';
import { isBelow } from '../system/paths.js';
import type { Distribution } from './distributions.js';

export interface Scriptlets {
  sections: { heading: string; lines: string[] }[];
  buildRequires: string[];
  requiresBeforeInstall?: string;
}

export function scriptletsOf(
  { files }: InstallPlan,
  { services }: Distribution,
  sourceMacro: (name: string) => string,
): Scriptlets {
  const names = files.filter(({ role }) => role === 'unit').map(({ target }) => basename(target));
  // A template, NAME@.service, is never enabled by itself.
  const units = names.filter((name) => /^[\w.-]+\.(service|socket|timer|path)$/.test(name)).join(' ');
  const [users] = files.flatMap(({ source, target }) =>
    source.kind === 'attachment' && isBelow('%{_sysusersdir}', target) ? sourceMacro(source.name) : [],
  );
  const sections = ['pre', 'post', 'preun', 'postun'].map((name) => ({
    heading: `%${name}`,
    lines: [
      ...(name === 'pre' && users ? [`${services.addUser} ${users}`] : []),
      ...(units && services.scriptlets[name] ? [`${services.scriptlets[name]} ${units}`] : []),
    ],
  }));
  return {
    sections: sections.filter(({ lines }) => lines.length > 0),
    buildRequires: names.length > 0 ? [services.buildRequires] : [],
    requiresBeforeInstall: users && services.runtime,
  };
}
