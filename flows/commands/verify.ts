import { resolve } from 'node:path';
import { parseRelease, requireJdk } from '../../src/java/jdk.js';
import { verify as rebuild, type VerifyRequest } from '../../src/operations/verify.js';
import type { Project } from '../../src/project/layout.js';
import { packageAt } from '../../src/project/selection.js';
import { availableJdks } from '../../src/recording/package-jdk.js';
import { EXIT } from '../../src/system/errors.js';
import { isFolder } from '../../src/system/files.js';
import type { Context } from '../context.js';
import { describeProof } from '../messages/proof.js';
import { describeSuccesses, failureLines, failuresOf } from '../messages/verification.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';
import { reportStep } from './next.js';

export async function verifyAndReport(
  context: Context,
  project: Project,
  request: VerifyRequest,
  more: object = {},
): Promise<number> {
  const verification = await rebuild(project, request, context.work);
  const lines = [...describeSuccesses(verification), ...describeProof(verification)];
  if (verification.ok) await reportStep(context, project, { ...more, ...verification }, lines);
  else context.report({ ...more, ...verification }, lines);
  context.tell(
    ...failuresOf(verification)
      .flatMap(failureLines)
      .map((line) => (typeof line === 'string' ? line : `gjp: ${line.text}`)),
  );
  return verification.ok ? EXIT.done : EXIT.failed;
}

/** --jdk names a folder or a Java release. */
function homeOfJdk(project: Project, jdk: string, cwd: string): string {
  const folder = resolve(cwd, jdk);
  return /^[\d.]+$/.test(jdk) && !isFolder(folder)
    ? requireJdk(parseRelease(jdk), availableJdks(project)).home
    : folder;
}

export const verify: Handler<{ jdk?: string }> = (context, [named], { jdk }) =>
  changingProject(context, 'verify', (project) =>
    verifyAndReport(context, project, {
      name: packageAt(project, context.cwd, named),
      javaHome: jdk && homeOfJdk(project, jdk, context.cwd),
    }),
  );
