import { EXIT } from '../../src/errors.js';
import { lint as check } from '../../src/lint/lint.js';
import { packageAt } from '../../src/project/selection.js';
import { count } from '../../src/system/text.js';
import type { Handler } from './command.js';
import { openProject } from './open.js';

export const lint: Handler = async (context, [named]) => {
  const project = await openProject(context);
  const name = packageAt(project, context.cwd, named);
  const findings = await check(project, name === undefined ? project.packageNames() : [name], context.work);
  const errors = findings.filter(({ level }) => level === 'error').length;
  const lines = findings.flatMap(({ level, rule, path, message, reason, remedy }, at) => [
    `${level} ${rule}: ${path}: ${message}`,
    // Once for a run of findings of one rule.
    ...(findings[at + 1]?.rule === rule ? [] : [`  ${reason}`, `  ${remedy}`]),
  ]);
  context.report({ findings }, [
    ...lines,
    `${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}.`,
  ]);
  return errors > 0 ? EXIT.failed : EXIT.done;
};
