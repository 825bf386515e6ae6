import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const withoutDevtools = {
  name: 'without-devtools',
  setup(bundler) {
    bundler.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export default {}' }));
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { gjp: 'flows/main.ts' },
  outdir: 'dist',
  bundle: true,
  // A command loads only its own chunks: `status` never pays for Ink.
  splitting: true,
  minify: true,
  keepNames: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // One is native code; the other assigns to undeclared variables, which a module may not.
  external: ['lzma-native', 'diff3'],
  // Its ES module can be cut down to what is used; Node's entry point cannot.
  alias: { 'isomorphic-git': './node_modules/isomorphic-git/index.js' },
  define: { 'process.env.NODE_ENV': '"production"' },
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
  plugins: [withoutDevtools],
  logLevel: 'warning',
});
chmodSync('dist/gjp.js', 0o755);
writeFileSync('dist/gjp.1', execFileSync(process.execPath, ['dist/gjp.js', 'manual']));
