import { basename } from 'node:path';
import { isDocumentName } from '../documents.js';
import type { ContentType } from '../inspection.js';

/** Nothing would be gained by opening these. */
const PLAIN_DATA =
  /\.(java|kt|scala|groovy|class|[ch]|cpp|x?html?|xml|xsd|xsl|dtd|txt|md|adoc|properties|css|js|json|ya?ml|png|gif|jpe?g|svg|log|lst|csv|sql)$/i;

const SIGNATURES: [ContentType, RegExp][] = [
  ['zip', /^504b0[35]0[46]/],
  // Windows' executables, then macOS's. Each linker has its own byte after "MZ"; the small one next tells it from text.
  ['foreign-binary', /^4d5a..0[01]|^(feedfac[ef]|c[ef]faedfe)/],
  ['script', /^2321/],
];
const MANUAL = /^(['.]\\".*\n|\..*\n|\s*\n)*?\.(TH|Dd) /;

/** ELF's e_machine, by Node's name for the processor. */
const ELF_MACHINES: Record<string, number> = {
  ia32: 3,
  ppc64: 21,
  s390x: 22,
  arm: 40,
  x64: 62,
  arm64: 183,
  riscv64: 243,
  loong64: 258,
};
/** The values of EI_OSABI that Linux loads: System V and GNU. */
const LINUX_ABIS = [0, 3];

/** How much of a file's start `contentTypeOf` needs. */
export const TYPE_BYTES = 4096;

export const isWorthOpening = (path: string): boolean =>
  !PLAIN_DATA.test(path) || isDocumentName(basename(path));

function isForThisMachine(elf: Buffer): boolean {
  const machine = elf[5] === 2 ? elf.readUInt16BE(18) : elf.readUInt16LE(18);
  return machine === (ELF_MACHINES[process.arch] ?? machine) && LINUX_ABIS.includes(elf[7]!);
}

export function contentTypeOf(start: Buffer): ContentType | undefined {
  const magic = start.toString('hex', 0, 4);
  if (magic === '7f454c46' && start.length >= 20) return isForThisMachine(start) ? 'elf' : 'foreign-binary';
  return (
    SIGNATURES.find(([, signature]) => signature.test(magic))?.[0] ??
    (MANUAL.test(start.toString('latin1', 0, TYPE_BYTES).replaceAll('\r', '')) ? 'manual' : undefined)
  );
}
