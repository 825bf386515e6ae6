import { gatherFacts } from '../package/facts.js';
import { requireVersion } from '../package/fields.js';
import { buildModel, type PackageModel } from '../package/model.js';
import type { ProjectFiles } from '../project/project-files.js';
import type { Choices } from '../project/settings.js';
import type { Recording } from '../recording/recording.js';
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
