import { type Key, useInput } from 'ink';
import { createContext, useContext, useEffect, useReducer } from 'react';

/** Holds keys back until the screen is ready for the next one. */
export interface KeySource {
  /** Returns a function that withdraws the request. */
  requestKey(): () => void;
}

export const KeySourceContext = createContext<KeySource | undefined>(undefined);

/**
 * `useInput`, one key at a time. Ink renews key handlers in effects, so a key that comes before those have run acts on
 * the previous state. The next key is requested in an effect too, which React runs after those of all children.
 */
export function useKeys(onKey: (input: string, key: Key) => void): void {
  const source = useContext(KeySourceContext);
  const [keysHandled, countKey] = useReducer((count: number) => count + 1, 0);
  useInput((input, key) => {
    countKey();
    onKey(input, key);
  });
  useEffect(() => source?.requestKey(), [source, keysHandled]);
}
