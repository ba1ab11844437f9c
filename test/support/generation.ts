import { onTestFinished, vi } from "vitest";

/** Gives a function that tells how often this test has generated code so far. */
export function watchGeneration() {
  let count = 0;
  vi.stubGlobal("Function", new Proxy(Function, { construct: (kind, args) => ++count && new kind(...args) }));
  onTestFinished(() => vi.unstubAllGlobals());
  return () => count;
}
