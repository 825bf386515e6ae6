/** Like Promise.all, but a failure is thrown only once both have ended, so that the caller can clean up after them. */
export async function both<First, Second>(
  first: Promise<First>,
  second: Promise<Second> | Second,
): Promise<[First, Second]> {
  await Promise.allSettled([first, second]);
  return [await first, await second];
}
