import {
  type DecodeError,
  describeThrown,
  mustBe,
  refuseInput,
  report,
} from "../core/errors.ts";
import { failure, type Result } from "../core/result.ts";
import type { IntegerMode, Vector } from "../core/variant.ts";
import { type Batch, ChunkDecoder } from "./chunk_decoder.ts";
import { oneVector } from "./frames.ts";
import {
  resolveStreamOptions,
  type StreamOptions,
  type StreamSettings,
} from "./options.ts";

/** The source failed before its end. */
export interface ReadError {
  /** Tells this error from a `DecodeError`. */
  kind: "read-failed";
  /** What the source failed with. */
  cause: unknown;
  /** The cause, for a person to read. */
  message: string;
}

type BodyResult = Result<Vector<IntegerMode>, DecodeError | ReadError>;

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
  source: Request | Response | Blob | ReadableStream<Uint8Array>,
  options?: StreamOptions<Mode>,
): Promise<Result<Vector<NoInfer<Mode>>, DecodeError | ReadError>>;
export async function unpackBody(
  source: Request | Response | Blob | ReadableStream<Uint8Array>,
  options?: StreamOptions,
): Promise<BodyResult> {
  try {
    const settings = resolveStreamOptions(options);
    if (typeof settings === "string") return refuseInput(settings);
    const body = bodyOf(source);
    if (typeof body === "string") return refuseInput(body);
    if (body.locked) return refuseInput("body is locked by another reader");

    const reader = body.getReader();
    const result = checkContentLength(source, settings.maxBytes) ??
      await readBody(reader, settings);
    // Not awaited: a source that hangs must not hold the answer back.
    if (!result.ok) reader.cancel(result.error).catch(() => {});
    reader.releaseLock();
    return result;
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

/** Goes by shape, since frameworks and realms bring classes of their own. */
function bodyOf(source: unknown): ReadableStream<Uint8Array> | string {
  const shape = Object(source);
  if (typeof shape.getReader === "function") return shape;
  if (shape.bodyUsed === true) return "body is already used";
  if (shape.bodyUsed === false) return shape.body ?? new Blob([]).stream();
  if (typeof shape.stream === "function") return shape.stream();
  return mustBe(
    "source",
    "a Request, Response, Blob or ReadableStream",
    source,
  );
}

function checkContentLength(
  source: object,
  max: number,
): BodyResult | undefined {
  const declared = Number((source as Request).headers?.get("content-length"));
  if (!(declared > max)) return;
  return report("unpack", {
    kind: "limit-exceeded",
    offset: 0,
    limit: "maxBytes",
    max,
    message: `Content-Length ${declared} is above maxBytes (${max})`,
  });
}

async function readBody(
  reader: ReadableStreamDefaultReader<Uint8Array>,
  settings: StreamSettings,
): Promise<BodyResult> {
  const decoder = new ChunkDecoder(settings, oneVector);
  const results: Batch<Vector<IntegerMode>> = [];
  try {
    while (!decoder.error) {
      const { done, value } = await reader.read();
      if (done) break;
      for (const batch of decoder.write(value)) results.push(...batch);
    }
  } catch (cause) {
    const message = `Cannot read the body: ${describeThrown(cause)}`;
    return failure({ kind: "read-failed", cause, message });
  }
  // The vector comes first, and any error about what follows it comes last.
  return [...results, ...decoder.end()].at(-1)!;
}
