import type { BuildTool } from './build-tool.js';

/** Sources with no build file at all. */
export const javac: BuildTool = {
  id: 'javac',
  title: 'plain javac',
  buildFiles: [],
  suggest(files, name) {
    const manifest = files.includes('MANIFEST.MF') ? 'cfm' : 'cf';
    const jar = [manifest, `${name}.jar`, ...(manifest === 'cfm' ? ['MANIFEST.MF'] : [])].join(' ');
    return `mkdir -p classes && find . -name '*.java' -exec javac -d classes {} + && jar ${jar} -C classes .`;
  },
};
