import { Reader } from "../../wire/reader.ts";
import { define } from "../define.ts";
import { encode } from "../encode.ts";
import { Decoding, FAILED, OWN_BYTES } from "../decoding.ts";
import { runOnRead } from "../hooks.ts";
import type { Layout } from "../layout.ts";
import {
  absentIndexOf,
  isBehindLazy,
  liveNodeOf,
  type Node,
  nodeOf,
  nullIndexOf,
  type Steps,
} from "../node.ts";
import { DEFAULT_MAX_DEPTH } from "../stack.ts";
import type { Schema } from "../types.ts";
import { UnresolvedLazy } from "./lazy.ts";

/** Bytes of a fallback that cost as much memory as one element may. */
const BYTES_PER_WEIGHT = 32;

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
    const result = encode(schema, fallback as never);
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
    if (!((misfit as Error).cause instanceof UnresolvedLazy)) throw misfit;
  }
  return optionalOf(inner, () => bytes ?? encodeFallback());
}

/** An optional whose fallback, if any, is given as a message. */
export function optionalOf(
  inner: Node,
  fallback: (() => Uint8Array) | undefined,
): Schema<unknown, never> {
  const readMissing = fallback ? copierOf(inner, fallback) : () => undefined;
  let known: Layout | undefined;
  const layout = (): Layout =>
    known ??= { ...inner.layout(), form: "optional" };
  return define({ kind: "optional", inner, fallback }, {
    layout,
    write(encoding, value) {
      const { writer } = encoding;
      const own = layout();
      if (value === undefined || value === null && !own.holdsNull) {
        return writer.header(absentIndexOf(own), 0, 0);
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
    return known = {
      index: inner.layout().index,
      form: "nullable",
      holdsNull: true,
    };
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
  let known: Layout | undefined;
  const layout = (): Layout =>
    known ??= { ...inner.layout(), form: "optional" };
  return define({ kind: "retired", inner }, {
    layout,
    write: (encoding) => encoding.writer.header(absentIndexOf(layout()), 0, 0),
    read: (decoding) =>
      decoding.reader.variant() === undefined ? FAILED : undefined,
    readMissing: () => undefined,
  });
}

/** Steps over a zero with this index, if one comes next. */
export function readMarker(
  reader: Reader,
  index: number,
): boolean | typeof FAILED {
  const start = reader.position;
  if (reader.index() === index) {
    const marker = reader.number("absent marker");
    if (marker <= 0) return marker === 0 || FAILED;
  }
  reader.position = start;
  return false;
}

/** A fresh value of a fallback, or `FAILED`, and how many elements its memory counts for. */
interface Copy {
  value: unknown;
  cost: number;
  problem?: string;
}

/** Reads a fallback from its bytes each time, so that no two results share an object. */
function copierOf(
  inner: Node,
  fallback: () => Uint8Array,
): NonNullable<Steps["readMissing"]> {
  const settings = { ...OWN_BYTES, copy: true };
  let primitive: Copy | undefined;

  function copy(room: unknown): Copy {
    if (primitive) return primitive;
    const bytes = fallback();
    const decoding = new Decoding(
      new Reader(bytes, settings),
      DEFAULT_MAX_DEPTH,
    );
    decoding.maxWeight = room as number;
    // Two bytes on the wire stand for all of this.
    const value = decoding.weigh(bytes.length / BYTES_PER_WEIGHT | 0)
      ? decoding.message(inner)
      : FAILED;
    const cost = decoding.elements + decoding.weight;
    if (value === FAILED) {
      return { value, cost, problem: decoding.failure().error.message };
    }
    return Object(value) === value
      ? { value, cost }
      : primitive = { value, cost: 0 };
  }

  return (outer) => {
    const { reader, fallbackRoom = Infinity } = outer;
    const room = Math.min(
      outer.maxWeight - outer.weight - outer.elements,
      fallbackRoom,
    );
    // Copying may run hooks, so it counts as one.
    const { value, cost, problem } = runOnRead(outer, copy, room);
    if ((cost > 0 || value === FAILED) && !outer.weigh(cost)) return FAILED;
    if ((outer.fallbackRoom = fallbackRoom - cost) < 0) {
      return outer.tooMany(reader.position, reader.settings.maxElements);
    }
    if (value === FAILED) throw new Error(problem);
    return value;
  };
}
