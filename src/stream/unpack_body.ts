import {
  type DecodeError,
  describeThrown,
  refuseInput,
  report,
} from "../core/errors.ts";
import { resolveOptions } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { IntegerMode, Vector } from "../core/variant.ts";
import { readVector } from "../wire/read_vector.ts";
import { failureOf } from "../wire/reader.ts";
import { isOnlyVector, type ReadMessage } from "./framing.ts";
import { STREAM_DEFAULTS, type StreamOptions } from "./options.ts";
import { readBody, type ReadError } from "./read_body.ts";
import type { BodySource } from "./sources.ts";
import { readWhole } from "./whole_message.ts";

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
export async function unpackBody(
  source: BodySource,
  options?: StreamOptions & { trustLength?: boolean | undefined },
): Promise<Result<Vector<IntegerMode>, DecodeError | ReadError>> {
  const settings = resolveOptions(options, STREAM_DEFAULTS);
  if (typeof settings === "string") return refuseInput(settings);
  const { bytes, fault } = await readBody(source, settings, { isVector: true });
  if (fault?.kind === "read-failed") return { ok: false, error: fault };
  if (fault) return report("unpack", fault);
  try {
    return readWhole(bytes, settings, readOnlyVector, source);
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

const readOnlyVector: ReadMessage<Vector<IntegerMode>, DecodeError> = (
  frame,
) => {
  const vector = readVector(frame);
  return vector && isOnlyVector(frame)
    ? { ok: true, value: vector }
    : { failure: () => failureOf(frame) };
};
