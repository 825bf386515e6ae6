import { renderKitRpmlintrc } from '../../../src/spec/kit-rpmlintrc';

const PLAIN = { holdsNativeCode: false, holdsEmptyFiles: false };

const isFiltered = (text: string, finding: string) =>
  [...text.matchAll(/^addFilter\(r"(.*)"\)$/gm)].some(([, pattern]) => new RegExp(pattern).test(finding));

test("the filters hold only for the kit's own files, and only for what it has", () => {
  const native = renderKitRpmlintrc('c++-kit', { ...PLAIN, holdsNativeCode: true });
  const finding = 'c++-kit.x86_64: E: executable-stack /usr/share/gjp/c++-kit/a.so';
  expect(isFiltered(native, finding)).toBe(true);
  expect(isFiltered(native, finding.replace('share/gjp', 'lib'))).toBe(false);
  expect(isFiltered(native, finding.replace('executable-stack', 'world-writable'))).toBe(false);
  expect(isFiltered(renderKitRpmlintrc('c++-kit', PLAIN), finding)).toBe(false);
  expect(native.match(/^# .*\naddFilter/gm)).toHaveLength(native.match(/^addFilter/gm).length);
});

test("the packager's own filters are kept", () => {
  const own = 'addFilter("mine")\n';
  const fresh = renderKitRpmlintrc('a-kit', PLAIN);
  const earlier = renderKitRpmlintrc('a-kit', { ...PLAIN, holdsEmptyFiles: true }) + own;
  for (const present of [earlier, earlier.replaceAll('\n', '\r\n'), own])
    expect(renderKitRpmlintrc('a-kit', PLAIN, present)).toBe(fresh + own);
});
