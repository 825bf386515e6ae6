process.on('exit', () =>
  module.require('node:fs').writeFileSync(process.env.PEAK_FILE, `${process.resourceUsage().maxRSS * 1024}`),
);
