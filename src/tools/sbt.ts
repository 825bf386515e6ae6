import type { BuildTool } from './build-tool.js';

const FOLDERS = {
  'sbt.global.base': 'global',
  'sbt.boot.directory': 'boot',
  'sbt.ivy.home': 'ivy',
  'sbt.coursier.home': 'coursier',
};

export const sbt: BuildTool = {
  id: 'sbt',
  title: 'sbt',
  buildFiles: ['build.sbt'],
  suggest: () => 'sbt package',

  // Its start script differs from one packaging to the next, so only its own distribution is taken.
  inKit: { marker: 'bin/sbt', license: 'Apache-2.0' },
  launcher: { program: 'sbt', invoke: () => ({}) },

  environment: ({ kit, mode }) => ({
    SBT_OPTS: [
      ...Object.entries(FOLDERS).map(([property, folder]) => `-D${property}=${kit}/sbt-home/${folder}`),
      ...(mode === 'offline' ? ['-Dsbt.offline=true'] : []),
    ].join(' '),
    COURSIER_CACHE: `${kit}/sbt-home/coursier/cache`,
  }),

  stores: ['sbt-home'],
  litter: /^sbt-home\/(.*\.(lock|log)|global\/(server|zinc\/.*\.tmp))$/,
};
