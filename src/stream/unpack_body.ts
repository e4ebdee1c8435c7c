import { type DecodeError, refuseInput, report } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import type { IntegerMode, Vector } from "../core/variant.ts";
import { readVector } from "../wire/read_vector.ts";
import { failureOf } from "../wire/reader.ts";
import { isOnlyVector } from "./framing.ts";
import type { MessageFormat } from "./message_sink.ts";
import { type Ending, OneChunkSink } from "./one_chunk_sink.ts";
import { resolveStreamOptions, type StreamOptions } from "./options.ts";
import type { ReadError } from "./read_body.ts";
import { readRequest } from "./read_request.ts";
import type { BodySource } from "./sources.ts";

/**
 * Reads a body that holds one vector. It stops at a fault or a limit, without
 * reading the rest, and cancels the source. The promise never rejects.
 *
 * @example
 * ```ts
 * import { unpackBody } from "@nir3x/variantvector/stream";
 * import { assertEquals } from "@std/assert";
 *
 * const body = Uint8Array.of(1, 0, 7);
 * const request = new Request("https://example.com", { method: "POST", body });
 * const result = await unpackBody(request, { maxBytes: 1024 });
 * assertEquals(result, { ok: true, value: [7n] });
 * ```
 */
export function unpackBody<Mode extends IntegerMode = "bigint">(
  source: BodySource,
  // The option has no named type, which a user's declaration file would have to import.
  options?: StreamOptions<Mode> & {
    /**
     * Read a Request that declares a small length in one call, which takes much less
     * CPU. It suits requests that come from a server's HTTP parser. Default: `false`.
     */
    trustLength?: boolean | undefined;
  },
): Promise<Result<Vector<NoInfer<Mode>, ArrayBuffer>, DecodeError | ReadError>>;
export function unpackBody(
  source: BodySource,
  options?: StreamOptions & { trustLength?: boolean | undefined },
): Promise<Result<Vector<IntegerMode>, DecodeError | ReadError>> {
  const settings = resolveStreamOptions(options);
  return typeof settings === "string"
    ? Promise.resolve(refuseInput(settings))
    : readRequest(source, settings, new OneChunkSink(VECTOR, ENDING, settings));
}

const VECTOR: MessageFormat<Vector<IntegerMode>, DecodeError> = {
  read(frame) {
    const vector = readVector(frame);
    return vector && isOnlyVector(frame)
      ? { ok: true, value: vector }
      : { failure: () => failureOf(frame) };
  },
  refuse: (fault) => report("unpack", fault),
};

const ENDING: Ending = { atEnd: isOnlyVector, stopsEarly: true };
