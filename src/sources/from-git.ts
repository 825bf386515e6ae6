import type { Project } from '../project/layout.js';
import { checkOutRevision } from '../remote/git-revision.js';
import { parseScmAddress } from '../remote/scm.js';
import { UsageProblem } from '../system/errors.js';
import { publicUrl } from '../system/http.js';
import type { Work } from '../system/work.js';
import { packFolder } from './pack-folder.js';
import { gitReleaseName } from './source-names.js';
import type { Source } from './source.js';

export async function packGitRevision(
  project: Project,
  url: string,
  ref: string,
  top: string,
  work: Work,
): Promise<Source> {
  const folder = project.newScratchPath();
  const commit = await checkOutRevision(url, ref, folder, () => project.newScratchPath(), work);
  return packFolder(project, folder, top, { origin: `git+${publicUrl(url)}#${ref}`, commit }, work);
}

/** `git+URL#REF`. Without a REF, the default branch. */
export function obtainFromGit(project: Project, text: string, work: Work): Promise<Source> {
  const [, url = '', ref = 'HEAD'] = /^git\+([^#]*)(?:#(.+)|#)?$/s.exec(text) ?? [];
  if (!parseScmAddress(`git:${url}`) || !/^\w[\w./+@-]*$/.test(ref) || ref.includes('..')) {
    throw new UsageProblem('That is not the address of a git repository with a tag, branch or commit.', [
      'Write it as git+https://example.org/widget.git#v1.2, or as git+file:///path/to/widget#main.',
    ]);
  }
  return packGitRevision(project, url, ref, gitReleaseName(url, ref), work);
}
