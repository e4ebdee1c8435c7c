import {
  type DecodeError,
  describeThrown,
  mustBe,
  refuseInput,
} from "../core/errors.ts";
import { resolveOptions, type UnpackOptions } from "../core/options.ts";
import { type Result, success } from "../core/result.ts";
import {
  type Decodable,
  type IntegerMode,
  KIND_NAMES,
  type Variant,
} from "../core/variant.ts";
import { countThatFits, readVector } from "../wire/read_vector.ts";
import { failureOf, openReader, type Reader } from "../wire/reader.ts";
import { plainElementSize, skipElement } from "../wire/skip_element.ts";
import { PREFIX_HINT } from "./unpack.ts";

/** A vector whose elements are built only when asked for. */
export interface LazyVector<Mode extends IntegerMode = "bigint"> {
  /** The number of elements. */
  readonly length: number;
  /** The kind of an element, or undefined out of range. */
  kindAt(i: number): "uint" | "string" | "bytes" | undefined;
  /** Builds an element. Out of range, negatives included, is `invalid-input`. */
  at(i: number): Result<Variant<Mode, ArrayBuffer>, DecodeError>;
}

/**
 * Checks a vector's structure, and builds no element yet. A fault in a value
 * (bad UTF-8, an integer too large for a number) shows when it is asked for.
 * The input must stay unchanged while the result is in use.
 *
 * @example
 * ```ts
 * import { pack, unpackLazy, unwrap } from "@nir3x/variantvector";
 * import { assertEquals } from "@std/assert";
 *
 * const lazy = unwrap(unpackLazy(unwrap(pack([7, "route", "long text"]))));
 * assertEquals(lazy.kindAt(1), "string");
 * assertEquals(lazy.at(1), { ok: true, value: "route" });
 * ```
 */
export function unpackLazy<Mode extends IntegerMode = "bigint">(
  input: Decodable,
  options?: UnpackOptions<Mode>,
): Result<LazyVector<NoInfer<Mode>>, DecodeError> {
  try {
    const reader = openReader(input, resolveOptions(options));
    if (typeof reader === "string") return refuseInput(reader);
    const starts = findElements(reader);
    if (starts && reader.atEnd(PREFIX_HINT)) {
      return success(lazyVector(reader, starts) as LazyVector<Mode>);
    }
    // A faulty value may come before the fault in the structure.
    reader.position = 0;
    readVector(reader);
    return failureOf(reader);
  } catch (thrown) {
    return refuseInput(describeThrown(thrown));
  }
}

/** The offset of each element. */
function findElements(reader: Reader): number[] | undefined {
  const count = reader.count();
  if (count < 0) return;
  const starts: number[] = new Array(countThatFits(reader, count));
  const { source, end } = reader;
  let at = reader.position;
  for (let i = 0; i < count; i++) {
    starts[i] = at;
    const size = plainElementSize(source, at, end);
    if (size > 0) {
      at += size;
      continue;
    }
    reader.position = at;
    if (skipElement(reader) < 0) return;
    at = reader.position;
  }
  reader.position = at;
  return starts;
}

function lazyVector(reader: Reader, starts: number[]): LazyVector<IntegerMode> {
  const { length } = starts;
  // The first string that is asked for is often the only one.
  reader.window.reach = 0;
  const has = (i: number): boolean =>
    Number.isInteger(i) && i >= 0 && i < length;
  return {
    length,
    kindAt(i) {
      if (!has(i)) return;
      reader.position = starts[i]!;
      return reader.source.length < reader.end
        ? undefined
        : KIND_NAMES[reader.index()];
    },
    at(i) {
      if (!has(i)) {
        return refuseInput(mustBe("position", `below ${length} and >= 0`, i));
      }
      try {
        if (reader.source.length < reader.end) {
          return refuseInput("input was detached or cut after unpackLazy");
        }
        reader.position = starts[reader.element = i]!;
        const variant = reader.variant();
        return variant === undefined
          ? failureOf(reader)
          : success(variant as Variant<IntegerMode, ArrayBuffer>);
      } catch (thrown) {
        return refuseInput(describeThrown(thrown));
      }
    },
  };
}
