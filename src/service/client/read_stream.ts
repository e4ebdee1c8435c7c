import { describeThrown } from "../../core/errors.ts";
import type { Settings } from "../../core/options.ts";
import { type Problem, statusError } from "../../edge/client/status_error.ts";
import { reportAt } from "../../schema/errors.ts";
import { readFailure } from "../../stream/read_body.ts";
import { type Chunks, openSource } from "../../stream/sources.ts";
import type { Outcome } from "./form.ts";
import { asDeclared, type Target } from "./request.ts";

/** Gives a Result for each item, and any error as the last. */
export async function* readStream(
  target: Target,
  response: Response,
  settings: Settings,
  wait: <T>(pending: T | Promise<T>) => T | PromiseLike<T>,
  signal: AbortSignal,
): AsyncGenerator<Outcome> {
  const chunks = openSource(response) as Chunks;
  const framesIn = target.form.frames(target.route.stream!, settings);
  const errorOf = (problem: Problem | undefined): Outcome => {
    const status = typeof problem?.status === "number" ? problem.status : 500;
    return asDeclared(target, statusError(status, problem), settings);
  };
  let offset = 0;
  let why = "";
  try {
    while (true) {
      signal.throwIfAborted();
      const { done, value } = await wait(chunks.next());
      if (done) break;
      offset += (value as Uint8Array).length;
      for (const frame of framesIn(value as Uint8Array)) {
        if (frame === "end") return;
        signal.throwIfAborted();
        const outcome = "item" in frame ? frame.item : errorOf(frame.problem);
        yield outcome;
        if (!outcome.ok) return;
      }
    }
  } catch (cause) {
    if (settings.signal?.aborted) {
      return yield readFailure(settings.signal.reason);
    }
    why = ` (${describeThrown(cause)})`;
  } finally {
    await chunks.cancel();
  }
  yield reportAt("read the stream", {
    kind: "truncated",
    offset,
    needed: 1,
    message: `it was cut at offset ${offset}, before its last frame${why}`,
  });
}
