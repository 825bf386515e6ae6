/** The project whose dry run this process is a part of. */
export function enclosingSession(): { root: string; kit: string } | undefined {
  const { GJP_DRY_RUN_ROOT: root, GJP_KIT: kit } = process.env;
  return root && kit ? { root, kit } : undefined;
}
