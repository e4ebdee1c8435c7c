import type { Reader } from "../../wire/reader.ts";
import { skipElement } from "../../wire/skip_element.ts";
import { define } from "../define.ts";
import { encode } from "../encode.ts";
import { FAILED } from "../decoding.ts";
import { fallbackReader } from "../fallback.ts";
import type { Layout } from "../layout.ts";
import {
  absentIndexOf,
  innermost,
  isBehindLazy,
  liveNodeOf,
  type Node,
  nodeOf,
  nullIndexOf,
} from "../node.ts";
import type { Schema } from "../types.ts";
import { isUnresolved } from "./lazy.ts";

/**
 * A value that may be absent. Writing takes `undefined` as absent, and `null`
 * too unless the schema can hold it. Reading gives `undefined`, and in a record no key.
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
  fallback: NoInfer<NonNullable<Input> | (null & T)>,
): Schema<Exclude<T, undefined>, Input | null | undefined>;
export function optional(
  schema: Schema<unknown, never>,
  fallback?: unknown,
): Schema<unknown, never> {
  const inner = liveNodeOf(schema, "optional's argument");
  if (fallback === undefined) return optionalOf(inner, undefined);
  let bytes: Uint8Array | undefined;
  function encodeFallback(): Uint8Array {
    const result = encode(inner, fallback);
    if (result.ok) return bytes = result.value;
    throw new TypeError(
      `The fallback does not fit: ${result.error.message}`,
      result.error as ErrorOptions,
    );
  }
  try {
    encodeFallback();
  } catch (misfit) {
    // A lazy schema that is not defined yet can judge its fallback only later.
    if (!isUnresolved((misfit as Error).cause)) throw misfit;
  }
  return optionalOf(inner, () => bytes ?? encodeFallback());
}

/** An optional whose fallback, if any, is given as a message. */
export function optionalOf(
  inner: Node,
  fallback: (() => Uint8Array) | undefined,
  isStrict = false,
): Schema<unknown, never> {
  const readMissing = fallback
    ? fallbackReader(inner, fallback)
    : () => undefined;
  const layout = optionalLayout(inner);
  return define({ kind: "optional", inner, fallback, isStrict }, {
    layout,
    write(encoding, value) {
      const { writer } = encoding;
      const own = layout();
      if (value === undefined || value === null && !own.holdsNull) {
        return value === null && isStrict
          ? encoding.mismatch(
            "left out or set, since null cannot clear it",
            value,
          )
          : writer.header(absentIndexOf(own), 0, 0);
      }
      const start = writer.position;
      return inner.write(encoding, value) &&
        (writer.buffer[start] !== absentIndexOf(own) ||
          encoding.invalid("the value is present, but its bytes say absent"));
    },
    read(decoding) {
      const marker = readMarker(decoding.reader, absentIndexOf(layout()));
      if (marker === FAILED) return FAILED;
      return marker ? readMissing(decoding) : inner.read(decoding);
    },
    readMissing,
  });
}

/**
 * A value that may be `null`. An absent or missing element reads as `null` too,
 * so wrap it in {@linkcode optional} to keep three states.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Patch = s.record({ name: s.optional(s.nullable(s.string)) });
 * assertEquals(s.fromVector(Patch, [new Uint8Array(0)]), { ok: true, value: { name: null } });
 * assertEquals(s.fromVector(Patch, [0]), { ok: true, value: {} });
 * ```
 */
export function nullable<T, Input>(
  schema: Schema<T, Input>,
): Schema<T | null, Input | null> {
  const inner = liveNodeOf(schema, "nullable's argument");
  let known: Layout | undefined;
  function layout(): Layout {
    if (known) return known;
    if (inner.kind === "optional" || inner.layout().form === "optional") {
      throw new TypeError(
        "nullable(optional(T)) is malformed; write optional(nullable(T))",
      );
    }
    return known = { ...markable(inner), form: "nullable", holdsNull: true };
  }
  if (inner.kind === "optional" || !isBehindLazy(inner)) layout();
  return define({ kind: "nullable", inner }, {
    layout,
    write(encoding, value) {
      const nullIndex = nullIndexOf(layout());
      return value === null
        ? encoding.writer.header(nullIndex, 0, 0)
        : inner.write(encoding, value);
    },
    read(decoding) {
      const marker = readMarker(decoding.reader, nullIndexOf(layout())) ||
        readMarker(decoding.reader, absentIndexOf(layout()));
      if (marker === FAILED) return FAILED;
      return marker ? null : inner.read(decoding);
    },
    readMissing: () => null,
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
export function retired(schema: Schema<unknown, never>): Schema<never, never> {
  const inner = nodeOf(schema, "retired's argument");
  const layout = optionalLayout(inner);
  return define({ kind: "retired", inner }, {
    layout,
    write: (encoding) => encoding.writer.header(absentIndexOf(layout()), 0, 0),
    read: ({ reader }) => skipElement(reader) < 0 ? FAILED : undefined,
    readMissing: () => undefined,
  });
}

/** The layout of a schema that may write the mark for absent in place of `inner`. */
function optionalLayout(inner: Node): () => Layout {
  let known: Layout | undefined;
  const layout = (): Layout =>
    known ??= { ...markable(inner), form: "optional" };
  if (innermost(inner).kind === "variant") layout();
  return layout;
}

/** A schema's layout. It throws unless an index is left for marks. */
function markable(inner: Node): Layout {
  const layout = inner.layout();
  if (layout.index < 0) {
    throw new TypeError("A variant cannot be absent or null");
  }
  return layout;
}

/** Steps over a zero with this index, if one comes next. */
export function readMarker(
  reader: Reader,
  index: number,
): boolean | typeof FAILED {
  const start = reader.position;
  if (reader.index() === index) {
    if (!reader.varint("absent marker")) return FAILED;
    if ((reader.high | reader.low) === 0) return true;
  }
  reader.position = start;
  return false;
}
