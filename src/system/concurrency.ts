/** Like Promise.all, but a failure is thrown only once both have ended, so that the caller can clean up after them. */
export async function both<First, Second>(
  first: Promise<First>,
  second: Promise<Second> | Second,
): Promise<[First, Second]> {
  await Promise.allSettled([first, second]);
  return [await first, await second];
}

/** `task`, made to wait while `most` calls of it are under way. */
export function limited<Input, Result>(
  most: number,
  task: (input: Input) => Promise<Result>,
): (input: Input) => Promise<Result> {
  const waiting: (() => void)[] = [];
  let free = most;
  return async (input) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await task(input);
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
