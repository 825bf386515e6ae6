/** What `java -jar` would take from a manifest, for a launcher that gives the class path itself. */
export interface Launch {
  mainClass: string;
  javaOptions: string[];
}

const MODULE_ATTRIBUTES = ['add-exports', 'add-opens'];

export function launchOf(manifest: Map<string, string>): Launch | undefined {
  const mainClass = manifest.get('main-class')?.replaceAll('/', '.') ?? '';
  if (!/^[\p{L}\p{N}_.$]+$/u.test(mainClass)) return undefined;
  const options = MODULE_ATTRIBUTES.flatMap((attribute) =>
    (manifest.get(attribute) ?? '')
      .split(/\s+/)
      .filter((target) => /^[\w.]+\/[\w.]+$/.test(target))
      .map((target) => `--${attribute}=${target}=ALL-UNNAMED`),
  );
  // Java 8 ignores the attributes, and would refuse the options.
  return {
    mainClass,
    javaOptions: options.length > 0 ? ['-XX:+IgnoreUnrecognizedVMOptions', ...options] : [],
  };
}
