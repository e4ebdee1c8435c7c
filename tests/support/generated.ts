import { withReplaced } from "./replaced.ts";

/** Runs while the text of each generated function is noted. */
export function generatedBy(run: () => void): string[] {
  const texts: string[] = [];
  const spy = new Proxy(Function, {
    construct: (Real, args) => (texts.push(args.join()), new Real(...args)),
    // Bun drops the `new`.
    apply: (Real, _, args) => (texts.push(args.join()), Real(...args)),
  });
  withReplaced(globalThis, "Function", spy, run);
  return texts;
}
