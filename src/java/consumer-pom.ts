// Maven 4 publishes a consumer POM in place of the one that it builds from: model 4.0.0, with nothing left to infer.
import { create } from 'xmlbuilder2';
import type { Coordinates } from './coordinates.js';
import type { Dependency, Pom } from './pom.js';
import { child, text, type XmlElement } from './xml.js';

type Builder = ReturnType<typeof create>;

const NAMESPACE = 'http://maven.apache.org/POM/4.0.0';
/** Elements that describe the source tree, or that model 4.0.0 lacks, by the end of their paths. */
const BUILD_ONLY =
  /^(modelVersion|parent)$|^(profiles\/profile\/)?(modules|subprojects|build\/sources)$|\/execution\/priority$/;
const DEPENDENCY = /^(dependencyManagement\/)?dependencies\/dependency$/;

/** Where Maven 4 leaves the consumer POM of each module that it has packaged, below the root's build folder. */
export function consumerPomPath({ groupId, artifactId, version }: Coordinates): string {
  return `project-local-repo/${groupId}/${artifactId}/${version}/${artifactId}-${version}-consumer.pom`;
}

/** Maven 3 cannot tell when such a profile applies. */
const hasNewActivation = (profile: XmlElement): boolean =>
  ['condition', 'packaging'].some((name) => child(profile, 'activation', name));

function addInferred(target: Builder, written: XmlElement, known: Dependency[]): void {
  const inferred = known.find(
    ({ groupId, artifactId }) =>
      artifactId === text(written, 'artifactId') && groupId === (text(written, 'groupId') ?? groupId),
  );
  for (const field of ['groupId', 'version'] as const)
    if (inferred?.[field] && !child(written, field)) target.ele(field).txt(inferred[field]);
}

function copy(element: XmlElement, path: string, parent: Builder, pom: Pom): void {
  if (BUILD_ONLY.test(path) || (path === 'profiles/profile' && hasNewActivation(element))) return;
  const target = parent.ele(element.name, element.attributes);
  if (element.text) target.txt(path === 'packaging' ? pom.packaging : element.text);
  for (const held of element.children) copy(held, `${path}/${held.name}`, target, pom);
  if (DEPENDENCY.test(path))
    addInferred(target, element, path.startsWith('dependencies/') ? pom.dependencies : pom.managed);
}

/** For a module whose consumer POM the build did not leave. `pom` holds what was inferred for `written`. */
export function writeConsumerPom(written: XmlElement, pom: Pom): string {
  const project = create({ version: '1.0', encoding: 'UTF-8' }).ele(NAMESPACE, 'project');
  project.ele('modelVersion').txt('4.0.0');
  if (pom.parent) {
    const { groupId, artifactId, version } = pom.parent;
    project.ele({ parent: { groupId, artifactId, version } });
  }
  for (const element of written.children) copy(element, element.name, project, pom);
  return `${project.end({ prettyPrint: true })}\n`;
}
