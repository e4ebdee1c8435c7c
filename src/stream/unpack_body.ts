import { type DecodeError, refuseInput, report } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import type { IntegerMode, Vector } from "../core/variant.ts";
import { ChunkDecoder } from "./chunk_decoder.ts";
import { oneVector } from "./framing.ts";
import { resolveStreamOptions, type StreamOptions } from "./options.ts";
import { readBody, type ReadError } from "./read_body.ts";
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
  options?: StreamOptions<Mode>,
): Promise<Result<Vector<NoInfer<Mode>>, DecodeError | ReadError>>;
export async function unpackBody(
  source: BodySource,
  options?: StreamOptions,
): Promise<Result<Vector<IntegerMode>, DecodeError | ReadError>> {
  const settings = resolveStreamOptions(options);
  if (typeof settings === "string") return refuseInput(settings);
  const decoder = new ChunkDecoder(settings, oneVector);
  // The vector comes first, and any error about what follows it comes last.
  let last: Result<Vector<IntegerMode>, DecodeError> | undefined;
  return await readBody(source, settings, {
    write(bytes) {
      for (const batch of decoder.write(bytes)) last = batch.at(-1);
      return !decoder.error;
    },
    end: () => decoder.end().at(-1) ?? last!,
    refuse: (fault) => report("unpack", fault),
  });
}
