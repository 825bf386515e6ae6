// Preloaded into the product. At its Nth write it kills the process, or from there on the disk is full.
const fs = module.require('node:fs');
const { FAULT, FAULT_AT, FAULT_LOG } = process.env;
const { appendFileSync, writeFileSync, openSync, writeSync } = fs;
const log = FAULT_LOG && openSync(FAULT_LOG, 'w');

const NEED_SPACE = [
  'writeFileSync',
  'appendFileSync',
  'mkdirSync',
  'symlinkSync',
  'copyFileSync',
  'createWriteStream',
  'renameSync',
];
const OTHERS = ['unlinkSync', 'rmdirSync', 'chmodSync'];
let writes = 0;

for (const name of [...NEED_SPACE, ...OTHERS]) {
  const original = fs[name];
  fs[name] = (...args) => {
    const path = String(name === 'renameSync' || name === 'symlinkSync' ? args[1] : args[0]);
    // A commit's id, and so the clock, decides whether its folder is new. Counting those would make runs differ.
    const isUncounted = name === 'mkdirSync' && (fs.existsSync(path) || /\/objects\/\w\w$/.test(path));
    if (isUncounted) return original(...args);
    writes++;
    if (log) writeSync(log, `${name} ${path}\n`);
    const isFull = FAULT === 'full' && writes >= Number(FAULT_AT) && NEED_SPACE.includes(name);
    if (isFull || (FAULT === 'kill' && writes === Number(FAULT_AT))) {
      // The write gets half-way.
      if ([writeFileSync, appendFileSync].includes(original))
        original(args[0], Buffer.from(args[1]).subarray(0, args[1].length / 2));
      if (isFull) throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC', path });
      process.kill(process.pid, 'SIGKILL');
    }
    return original(...args);
  };
}
module.require('node:module').syncBuiltinESMExports();
