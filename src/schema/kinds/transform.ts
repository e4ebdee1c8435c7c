import { define, requireFunction } from "../define.ts";
import { NOT_VALID, type Objection } from "../encoding.ts";
import {
  runOnRead,
  threwOnRead,
  threwOnWrite,
  writeAndReview,
} from "../hooks.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { liveNodeOf } from "../node.ts";
import type { Schema } from "../types.ts";

/**
 * A custom type, stored as another schema's value. A hook refuses a value by
 * throwing, which gives `invalid-value`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Link = s.transform(s.string, {
 *   decode: (text) => new URL(text),
 *   encode: (url) => url.href,
 * });
 * assertEquals(s.fromVector(Link, ["not a URL"]).ok, false);
 * ```
 */
export function transform<Stored, StoredInput, T>(
  schema: Schema<Stored, StoredInput>,
  hooks: {
    decode: (stored: Stored) => T;
    encode: (value: T) => NoInfer<StoredInput>;
  },
): Schema<T> {
  const inner = liveNodeOf(schema, "transform's schema");
  requireFunction("the encode hook", hooks?.encode);
  requireFunction("the decode hook", hooks.decode);

  const decode = (stored: unknown): T => hooks.decode(stored as Stored);

  function objectionsTo(stored: unknown): Objection[] {
    try {
      decode(stored);
      return [];
    } catch {
      return [{ reason: NOT_VALID, path: [] }];
    }
  }

  function convert(
    decoding: Decoding,
    start: number,
    stored: unknown,
  ): unknown {
    try {
      return stored === FAILED ? FAILED : runOnRead(decoding, decode, stored);
    } catch (thrown) {
      return threwOnRead(decoding, start, "the decode hook", thrown);
    }
  }

  return define({ kind: "transform", inner, hooks }, {
    layout: inner.layout,
    write(encoding, value) {
      let stored: unknown;
      try {
        stored = hooks.encode(value as T);
      } catch (thrown) {
        return threwOnWrite(encoding, "the encode hook", thrown);
      }
      return encoding.survey
        ? writeAndReview(encoding, inner, stored, objectionsTo)
        : inner.write(encoding, stored);
    },
    read: (decoding) =>
      convert(decoding, decoding.reader.position, inner.read(decoding)),
    readMissing: (decoding) =>
      convert(decoding, decoding.reader.position, decoding.missing(inner)),
  });
}
