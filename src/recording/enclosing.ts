/** The project whose dry run this process is a part of. */
export function enclosingSession(): { root: string; kit: string } | undefined {
  const { GJP_TOOLS, GJP_KIT, PROJECT_PREFIX } = process.env;
  const isOurs = GJP_KIT && PROJECT_PREFIX && GJP_TOOLS === `${PROJECT_PREFIX}/.git/gjp/tools`;
  return isOurs ? { root: PROJECT_PREFIX, kit: GJP_KIT } : undefined;
}
