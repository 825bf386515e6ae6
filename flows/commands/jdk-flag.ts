import { parseRelease } from '../../src/java/jdk.js';
import { chooseJdkFor } from '../../src/operations/choose-jdk.js';
import type { Project } from '../../src/project/layout.js';
import { packageAt, requireOnePackage, requirePackages } from '../../src/project/selection.js';
import { packagesNamedIn } from '../../src/recording/attribution.js';
import type { Context } from '../context.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';

/** Remembers --jdk for the packages that the script names, or else for the one that is meant. */
export async function applyJdkFlag(
  { cwd, work }: Context,
  project: Project,
  jdk?: string,
  script = '',
): Promise<void> {
  if (jdk === undefined) return;
  const named = packageAt(project, cwd) === undefined ? packagesNamedIn(script, project.packageNames()) : [];
  await chooseJdkFor(
    project,
    named.length > 0 ? named : [requireOnePackage(project, cwd)],
    parseRelease(jdk),
    work,
  );
}

/** Gives a generate command --jdk. As with its other flags, outside a package it is for all, and an empty value forgets it. */
export function withJdkFlag<Options>(
  command: string,
  generate: Handler<Options>,
): Handler<Options & { jdk?: string }> {
  return async (context, args, options) => {
    const { jdk } = options;
    if (jdk !== undefined) {
      await changingProject(context, command, (project) => {
        const named = packageAt(project, context.cwd, args[0]);
        const names = named === undefined ? requirePackages(project) : [named];
        return chooseJdkFor(project, names, jdk === '' ? undefined : parseRelease(jdk), context.work);
      });
    }
    return generate(context, args, options);
  };
}
