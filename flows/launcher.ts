#!/usr/bin/env node
// Runs the bundled program from V8's code cache, because compiling takes longer than most commands do.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

type Program = (load: NodeJS.Require, importMeta: { url: string }) => Promise<void>;

const [program, cache] = [`${__dirname}/program.js`, `${__dirname}/program.cache`];
// Another version of Node.js ignores the cache, and compiles as usual.
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const script = new Script(readFileSync(program, 'latin1'), { filename: program, cachedData });
if (process.env.GJP_FILL_CODE_CACHE)
  process.on('exit', () => writeFileSync(cache, script.createCachedData()));

void (script.runInThisContext() as Program)(require, { url: pathToFileURL(program).href });
