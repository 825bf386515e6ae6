/** One build in the sandbox: of the kit, or of a package. */
export interface Job {
  name: string;
  /** The sandbox's copy of its folder of output/. */
  sources: string;
  logFile: string;
  rpmlintLog: string;
}
