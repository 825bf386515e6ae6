/** The project whose recorded shell or script has started this process. */
export function enclosingSession(): { root: string; kit: string } | undefined {
  const { GJP_DRY_RUN_ROOT: root, GJP_KIT: kit } = process.env;
  return root && kit ? { root, kit } : undefined;
}
