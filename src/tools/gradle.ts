import type { BuildTool } from './build-tool.js';

export const gradle: BuildTool = {
  id: 'gradle',
  title: 'Gradle',
  buildFiles: ['build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts'],
  wrapper: 'gradlew',
  suggest: (files) => `${files.includes('gradlew') ? './gradlew' : 'gradle'} build`,
  environment: ({ kit }) => ({ GRADLE_USER_HOME: `${kit}/gradle-home` }),
  stores: ['gradle-home'],
};
