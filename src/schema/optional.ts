import { unwrap } from "../core/result.ts";
import { BYTES, UINT } from "../core/variant.ts";
import { type Codec, codecOf, liveCodecOf, schemaOf } from "./codec.ts";
import { decode } from "./decode.ts";
import { FAILED } from "./decoding.ts";
import { encode } from "./encode.ts";

import type { AnySchema, Schema } from "./types.ts";
import { UNRESOLVED_LAZY } from "./wrappers.ts";

/**
 * A value that may be absent. Writing takes `undefined` and `null` as absent.
 * Reading gives `undefined`, and in a record no key.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const User = s.record({ name: s.string, age: s.optional(s.uint) });
 * assertEquals(s.fromVector(User, ["root"]), { ok: true, value: { name: "root" } });
 * ```
 */
export function optional<T, Input>(
  schema: Schema<T, Input>,
): Schema<T | undefined, Input | null | undefined>;
/**
 * A value that may be absent, and is then read as a fresh copy of `fallback`.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Job = s.record({ retries: s.optional(s.uint, 3) });
 * assertEquals(s.fromVector(Job, []), { ok: true, value: { retries: 3 } });
 * ```
 */
export function optional<T, Input>(
  schema: Schema<T, Input>,
  fallback: NoInfer<NonNullable<Input>>,
): Schema<Exclude<T, undefined>, Input | null | undefined>;
export function optional(schema: AnySchema, fallback?: unknown): AnySchema {
  const codec = liveCodecOf(schema, "optional's argument");
  const readMissing = fallback === undefined
    ? () => undefined
    : copierOf(schema, fallback);
  let knownIndex: number | undefined;
  const absentIndex = (): number => knownIndex ??= absentIndexOf(codec);
  return schemaOf({
    layout: () => ({ index: codec.layout().index, form: "optional" }),
    write(output, value) {
      const { writer } = output;
      if (value === undefined || value === null) {
        return writer.header(absentIndex(), 0, 0);
      }
      const start = writer.position;
      return codec.write(output, value) &&
        (writer.buffer[start] !== absentIndex() ||
          output.invalid("the value is present, but its bytes say absent"));
    },
    read(input) {
      const { reader } = input;
      const start = reader.position;
      if (reader.index() === absentIndex()) {
        const marker = reader.number("absent marker");
        if (marker <= 0) return marker === 0 ? readMissing() : FAILED;
      }
      reader.position = start;
      return codec.read(input);
    },
    readMissing,
  });
}

/**
 * Holds the place of a removed field: always written as absent, and skipped
 * when read. Give it the schema that the field had.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const User = s.record({ fax: s.retired(s.string), id: s.uint });
 * assertEquals(s.fromVector(User, ["555", 7]), { ok: true, value: { id: 7 } });
 * ```
 */
export function retired(schema: AnySchema): Schema<never, never> {
  const codec = codecOf(schema, "retired's argument");
  let absentIndex: number | undefined;
  return schemaOf<unknown, never>({
    layout: () => ({ index: codec.layout().index, form: "optional" }),
    write: (output) =>
      output.writer.header(absentIndex ??= absentIndexOf(codec), 0, 0),
    read: (input) => input.reader.variant() === undefined ? FAILED : undefined,
    readMissing: () => undefined,
    isRetired: true,
  }) as Schema<never, never>;
}

/** Absent is a zero of a kind that the value never has: empty bytes, or 0. */
function absentIndexOf(codec: Codec): number {
  return codec.layout().index === UINT ? BYTES : UINT;
}

/** Copies a fallback through its bytes, so that no two results share an object. */
function copierOf(schema: AnySchema, fallback: unknown): () => unknown {
  const encodeFallback = () => encode(schema, fallback as never);
  let encoded = encodeFallback();
  // A lazy schema that is not defined yet can judge its fallback only later.
  if (!encoded.ok && !encoded.error.message.includes(UNRESOLVED_LAZY)) {
    throw new TypeError(`The fallback does not fit: ${encoded.error.message}`);
  }
  let value: unknown;
  return () => {
    if (value !== undefined && Object(value) !== value) return value;
    if (!encoded.ok) encoded = encodeFallback();
    return value = unwrap(decode(schema, unwrap(encoded), { copy: true }));
  };
}
