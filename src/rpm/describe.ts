import type { ProjectFiles } from '../project/project-files.js';
import type { Choices } from '../project/settings.js';
import type { Recording } from '../recorder/recording.js';
import { gatherFacts } from './facts.js';
import { requireVersion } from './fields.js';
import { buildModel, type PackageModel } from './model.js';
import { type RenderedSpec, renderPackageSpec, type SpecContext } from './package-spec.js';
import { renderXmvnSpec } from './xmvn-spec.js';

/** Recording, POMs and produced jars, made into one model. */
export async function describePackage(
  files: ProjectFiles,
  name: string,
  recording: Recording,
  choices: Choices,
): Promise<PackageModel> {
  return buildModel(await gatherFacts(files, name, recording, choices));
}

export function renderSpec(model: PackageModel, context: SpecContext): Promise<RenderedSpec> {
  requireVersion(model.facts.name, model.facts.fields);
  return (model.facts.choices.style === 'xmvn' ? renderXmvnSpec : renderPackageSpec)(model, context);
}
