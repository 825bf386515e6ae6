import { Project } from '../../src/project/layout.js';
import { enclosingSession } from '../../src/recording/enclosing.js';
import { launchTool, recordTool } from '../../src/recording/run-tool.js';
import { TOOLS } from '../../src/tools/tools.js';
import type { Handler } from './command.js';
import { changingProject } from './locked.js';

export function toolCommand(program: string): Handler {
  const tool = TOOLS.find(({ launcher }) => launcher?.program === program)!;
  return (context, args) => {
    const call = { tool, args, folder: context.cwd };
    const session = enclosingSession();
    if (session) return launchTool(new Project(session.root), call, session.kit);
    return changingProject(context, program, (project) => recordTool(project, call));
  };
}
