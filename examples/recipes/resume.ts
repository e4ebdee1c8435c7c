// Resumes a stream that was cut. Its route must take the place to go on from:
// `resumed((last?: Event) => api.watch({ after: last?.id }))`.

import type { Result } from "@nir3x/variantvector";

const MOST_FAILURES = 5;

export async function* resumed<T, E extends { kind: string; status?: number }>(
  open: (last?: T) => AsyncIterable<Result<T, E>>,
): AsyncGenerator<Result<T, E>> {
  let last: T | undefined;
  for (let failures = 0;;) {
    let cut: Result<T, E> | undefined;
    for await (const result of open(last)) {
      if (result.ok) [last, failures] = [result.value, 0];
      if (!result.ok && isCut(result.error)) cut = result;
      else yield result;
    }
    if (!cut) return;
    if (++failures === MOST_FAILURES) return yield cut;
    await new Promise((later) =>
      setTimeout(later, 100 * 2 ** failures * Math.random())
    );
  }
}

/** A proxy answers 502 to 504 while the server restarts. */
function isCut(
  { kind, status = 0 }: { kind: string; status?: number },
): boolean {
  return kind === "truncated" || kind === "request-failed" ||
    kind === "http-status" && status >= 502 && status <= 504;
}
