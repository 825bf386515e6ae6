import type { Opening } from '../../src/recording/opening.js';

export function shellGreeting({ suggestion }: Opening, afterwards: string): string[] {
  return [
    'This shell is recorded. Build the package as you would by hand.',
    ...(suggestion ? [`Likely command (the Up key recalls it): ${suggestion}`] : []),
    `Type exit when you are done${afterwards}.`,
  ];
}
