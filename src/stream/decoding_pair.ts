import { type DecodeError, refuseInput } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import { type Batch, ChunkDecoder } from "./chunk_decoder.ts";
import type { Steps } from "./frames.ts";
import type { StreamSettings } from "./options.ts";
import type { Scanner } from "./scanner.ts";

/**
 * The two ends of a decoding stream. A TransformStream would not do: it drops
 * queued results when its source fails, and cannot pause inside a chunk.
 */
export function decodingPair<T>(
  settings: StreamSettings | string,
  frames: (scanner: Scanner) => Steps<T>,
): ReadableWritablePair<Result<T, DecodeError>, Uint8Array> {
  let output: ReadableStreamDefaultController<Result<T, DecodeError>>;
  let input: WritableStreamDefaultController;
  let isCancelled = false;
  let onDrained: (() => void) | undefined;

  const hasUnread = (): boolean => output.desiredSize! < 0;

  function drained(): void {
    const waiting = onDrained;
    onDrained = undefined;
    waiting?.();
  }

  function deliver(batch: Batch<T>): void {
    for (const result of batch) output.enqueue(result);
  }

  /** Closes after the queued results, and makes a pipe cancel its source. */
  function stop(cause: DecodeError): void {
    output.close();
    input.error(new Error(cause.message, { cause }));
  }

  const readable = new ReadableStream<Result<T, DecodeError>>({
    start: (controller) => void (output = controller),
    pull: drained,
    cancel(reason) {
      isCancelled = true;
      input.error(reason);
      drained();
    },
  }, { highWaterMark: 0 });

  let decoder: ChunkDecoder<T>;
  const writable = new WritableStream<Uint8Array>({
    start(controller) {
      input = controller;
      if (typeof settings !== "string") {
        decoder = new ChunkDecoder(settings, frames);
        return;
      }
      const refusal = refuseInput(settings);
      deliver([refusal]);
      stop(refusal.error);
    },
    async write(chunk) {
      for (const batch of decoder.write(chunk)) {
        if (hasUnread()) await new Promise<void>((go) => onDrained = go);
        if (isCancelled) return;
        deliver(batch);
      }
      if (decoder.error) stop(decoder.error);
    },
    close() {
      deliver(decoder.end());
      output.close();
    },
    abort(reason) {
      onDrained = () => output.error(reason);
      if (!hasUnread()) drained();
    },
  });

  return { readable, writable };
}
