declare module 'diff3' {
  type Block = { ok: string[] } | { conflict: { a: string[]; o: string[]; b: string[] } };
  export default function diff3Merge(a: string[], original: string[], b: string[]): Block[];
}
