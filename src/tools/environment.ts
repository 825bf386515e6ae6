import type { BuildTool, Setting } from './build-tool.js';

/** Lists of options, where the packager's own must stay in force beside ours. */
export function isOptionList(variable: string): boolean {
  return /_(OPTS|ARGS)$/.test(variable);
}

export function toolVariables(
  tools: readonly BuildTool[],
  setting: Setting,
): [name: string, value: string][] {
  return tools.flatMap((tool) => Object.entries(tool.environment?.(setting) ?? {}));
}
