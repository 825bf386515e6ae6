import { select } from '../../java/xml-source.js';
import type { BuildFiles, Change } from '../build-files.js';
import { artifactIdOf, propertyIn } from '../maven-build.js';
import { needlessPlugin } from '../maven-plugins.js';
import type { RemedyOf } from '../remedy.js';
import type { NewElement } from '../xml-editor.js';
import { declarationIn, editingPoms, pluginElement } from './pom-edits.js';

export function skipPlugin({ plugin }: RemedyOf<'skip-plugin'>, build: BuildFiles): Change | undefined {
  return editingPoms(build, () => needlessPlugin(plugin)?.skip.map((property) => `-D${property}=true`));
}

/** Takes it out of the sources' POMs. What a parent from outside runs can only be bound to no phase. */
export function removePlugin(
  { plugin, groupId, execution }: RemedyOf<'remove-plugin'>,
  build: BuildFiles,
): Change | undefined {
  return editingPoms(build, (modules, editor) => {
    for (const module of modules) {
      const named = module.plugins.filter((each) => artifactIdOf(each) === plugin);
      const own = named.filter(({ path }) => build.sources.has(path));
      const isInherited = own.length < named.length;
      const atRoot = isInherited ? declarationIn(module.root, plugin) : undefined;
      for (const declaration of own) if (declaration !== atRoot) editor.remove(declaration);
      if (!isInherited) continue;
      const ids = select(module.declarations(plugin), 'executions', 'execution').map(
        (each) => select(each, 'id')[0]?.text ?? 'default',
      );
      const unbound = [...new Set([...ids, execution ?? []].flat())].map((id): NewElement => [
        'execution',
        [
          ['id', id],
          ['phase', 'none'],
        ],
      ]);
      if (atRoot) editor.remove(atRoot);
      editor.append(
        module.root,
        ['build', 'plugins'],
        [pluginElement(groupId, plugin, [['executions', unbound]])],
      );
    }
  });
}

export function upgradePlugin(
  { plugin, groupId, version }: RemedyOf<'upgrade-plugin'>,
  build: BuildFiles,
): Change | undefined {
  return editingPoms(build, (modules, editor) =>
    modules.flatMap((module) => {
      const [stated] = select(module.declarations(plugin), 'version');
      if (stated && !module.isOlder(plugin, version)) return [];
      const property = propertyIn(stated?.text ?? '');
      if (property) return `-D${property}=${version}`;
      const atRoot = declarationIn(module.root, plugin);
      const added: NewElement[] = [['version', version]];
      if (stated && build.sources.has(stated.path)) editor.replace(stated, version);
      else if (atRoot) editor.append(atRoot, [], added);
      else {
        // A version in a parent's <plugins> outranks a managed one.
        const isNamed = stated && module.plugins.some(({ children }) => children.includes(stated));
        const place = isNamed ? ['build', 'plugins'] : ['build', 'pluginManagement', 'plugins'];
        editor.append(module.root, place, [pluginElement(groupId, plugin, added)]);
      }
      return [];
    }),
  );
}
