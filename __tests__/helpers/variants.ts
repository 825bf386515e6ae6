/** Slow cases that only vary one which always runs. They are added where GJP_EVERY_VARIANT is set. */
export const furtherVariants = <const Case>(...cases: Case[]) => (process.env.GJP_EVERY_VARIANT ? cases : []);
