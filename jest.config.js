const common = {
  extensionsToTreatAsEsm: ['.ts', '.tsx'],
  transform: {
    '\\.tsx?$': [
      '@swc/jest',
      {
        jsc: {
          target: 'es2022',
          experimental: { keepImportAttributes: true },
          transform: { react: { runtime: 'automatic' } },
        },
      },
    ],
  },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
};

export default {
  projects: [
    {
      ...common,
      displayName: 'unit',
      testMatch: ['<rootDir>/__tests__/unit/**/*.test.ts?(x)'],
      setupFilesAfterEnv: ['<rootDir>/__tests__/helpers/unit-setup.ts'],
    },
    {
      ...common,
      displayName: 'end-to-end',
      testMatch: ['<rootDir>/__tests__/end-to-end/**/*.test.ts?(x)'],
      globalSetup: '<rootDir>/__tests__/helpers/global-setup.js',
      globalTeardown: '<rootDir>/__tests__/helpers/global-teardown.js',
    },
  ],
  // Most tests wait for child processes, so one worker a core is not too many.
  maxWorkers: '100%',
  testTimeout: 300_000,
};
