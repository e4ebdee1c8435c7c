// The ways in which a server reads a body, by the path that selects each.

import {
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "@nir3x/variantvector/stream";

type Source = Parameters<typeof unpackBody>[0];
type Outcome = { ok: true } | { ok: false; error: { kind: string } };

const PATIENCE_MS = 500;

async function lastItem(stream: ReadableStream<Outcome>): Promise<Outcome> {
  let last: Outcome = { ok: true };
  try {
    for (const reader = stream.getReader();;) {
      const { done, value } = await reader.read();
      if (done) return last;
      last = value;
    }
  } catch {
    return { ok: false, error: { kind: "read-failed" } };
  }
}

/** Answers "ok" or the kind of the error. */
export async function readBy(
  path: string,
  message: Source,
  stream: () => ReadableStream<Uint8Array>,
): Promise<string> {
  const [, route, query] = path.split(/[/?]/);
  const options = {
    signal: AbortSignal.timeout(query === "stall" ? PATIENCE_MS : 30_000),
  };
  const outcome = route === "message"
    ? await unpackBody(message, options)
    : route === "stream"
    ? await unpackBody(stream(), options)
    : await lastItem(
      stream().pipeThrough<Outcome>(
        route === "vectors"
          ? new UnpackStream(options)
          : new UnpackElementsStream(options),
      ),
    );
  return outcome.ok ? "ok" : outcome.error.kind;
}
