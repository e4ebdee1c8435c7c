import { classOf } from "../core/errors.ts";
import { type Codec, listMembers, schemaOf, vectorLayout } from "./codec.ts";
import { FAILED } from "./decoding.ts";
import type { Encoding } from "./encoding.ts";
import type {
  Infer,
  InputOf,
  Members,
  Merged,
  Presence,
  Schema,
} from "./types.ts";

/** @internal */
export type RecordOutput<F extends Members> = Merged<
  & {
    -readonly [
      K in keyof F as Presence<Infer<F[K]>> extends "required" ? K : never
    ]: Infer<F[K]>;
  }
  & {
    -readonly [
      K in keyof F as Presence<Infer<F[K]>> extends "optional" ? K : never
    ]?: Exclude<Infer<F[K]>, undefined>;
  }
>;

/** @internal */
export type RecordInput<F extends Members> = Merged<
  & {
    readonly [
      K in keyof F as Presence<InputOf<F[K]>> extends "required" ? K : never
    ]: InputOf<F[K]>;
  }
  & {
    readonly [
      K in keyof F as Presence<InputOf<F[K]>> extends "optional" ? K : never
    ]?: InputOf<F[K]>;
  }
>;

interface Field {
  name: string;
  codec: Codec;
  /** Every object inherits this name, as with `__proto__` and `toString`. */
  isInherited: boolean;
}

/**
 * An object, as a vector of its fields in declared order. Reading skips extra
 * elements at the end and takes missing ones as absent, so an optional field
 * can be appended. Writing ignores keys that are not fields.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const User = s.record({ id: s.uint, name: s.string });
 * const vector = s.toVector(User, { name: "root", id: 0 });
 * assertEquals(vector, { ok: true, value: [0n, "root"] });
 * ```
 */
export function record<Fields extends Members>(
  fields: Fields,
): Schema<RecordOutput<Fields>, RecordInput<Fields>> {
  const list = listMembers(fields, "field").map(({ name, codec }): Field => (
    { name, codec, isInherited: name in Object.prototype }
  ));
  return schemaOf({
    layout: vectorLayout,
    write(output, value) {
      if (!isObject(value)) return output.mismatch("an object", value);
      const start = output.enter(list.length);
      if (start < 0) return false;
      for (let i = 0; i < list.length; i++) {
        const field = list[i]!;
        if (!writeField(output, field, value)) {
          return output.within(i, field.name);
        }
      }
      return output.leave(start);
    },
    read(input) {
      const outerEnd = input.reader.end;
      const count = input.enter();
      if (count < 0) return FAILED;
      const object: Record<string, unknown> = {};
      for (let i = 0; i < list.length; i++) {
        const { name, codec, isInherited } = list[i]!;
        const value = i < count ? codec.read(input) : input.missing(codec);
        if (value === FAILED) return input.within(i, name);
        if (value === undefined) continue;
        if (isInherited) defineOwn(object, name, value);
        else object[name] = value;
      }
      for (let i = list.length; i < count; i++) {
        if (input.reader.variant() === undefined) return input.within(i);
      }
      return input.leave(outerEnd, object as RecordOutput<Fields>);
    },
  });
}

/** A promise, a Map or an array would pass for a record with no field set. */
function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null &&
    (value.constructor === Object || classOf(value) === "Object");
}

function writeField(
  output: Encoding,
  { name, codec, isInherited }: Field,
  object: object,
): boolean {
  try {
    const value: unknown = isInherited && !Object.hasOwn(object, name)
      ? undefined
      : object[name as never];
    if (codec.write(output, value)) return true;
    return value === undefined &&
      output.fail({ kind: "missing-field", message: "the field is required" });
  } catch (thrown) {
    return output.threw(thrown);
  }
}

/** Assigning would run the `__proto__` setter, or fail on a frozen prototype. */
function defineOwn(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
