import { classOf, describe } from "../../core/errors.ts";
import { FAILED } from "../decoding.ts";
import { define, listMembers, vectorLayout } from "../define.ts";
import { newKeptKey } from "../kept.ts";
import { readElements } from "../table/read.ts";
import { type Table, tableOf } from "../table/table.ts";
import { writeRecord } from "../table/write.ts";
import type { Infer, InputOf, Schema } from "../types.ts";

/**
 * Named schemas, in the order that they take on the wire.
 * @internal
 */
type Members = { readonly [name: string]: Schema<unknown, never> };

/**
 * How a member of this type shows: retired ones not at all.
 * @internal
 */
type Presence<T> = [T] extends [never] ? "retired"
  : undefined extends T ? "optional"
  : "required";

/**
 * One object type instead of an intersection.
 * @internal
 */
// deno-lint-ignore ban-types
type Merged<T> = { [Key in keyof T]: T[Key] } & {};

/** @internal */
type RecordOutput<F extends Members> = Merged<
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
type RecordInput<F extends Members> = Merged<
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

/**
 * An object, as a vector of its fields in declared order. Reading keeps extra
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
function record<Fields extends Members>(
  fields: Fields,
): Schema<RecordOutput<Fields>, RecordInput<Fields>> {
  const members = listMembers(fields, "field");
  const kept = newKeptKey();
  const follower = members.find((_, i) => members[i - 1]?.node.kind === "rest");
  if (follower) {
    throw new TypeError(
      `field ${
        describe(follower.name)
      } cannot follow a rest, which takes all that is left`,
    );
  }
  let table: Table | undefined;
  const shape = { kind: "record", fields: members, kept } as const;
  return define(shape, {
    layout: vectorLayout,
    write: (encoding, value) =>
      isObject(value)
        ? writeRecord(encoding, table ??= tableOf(shape), value)
        : encoding.mismatch("an object", value),
    read(decoding) {
      const outerEnd = decoding.reader.end;
      const count = decoding.enter();
      if (count < 0) return FAILED;
      const object = readElements(decoding, table ??= tableOf(shape), 0, count);
      return object === FAILED ? FAILED : decoding.leave(outerEnd, object);
    },
  });
}

/** What keeps its content out of its properties, and would pass for a record with no field set. */
const CONTAINERS = [
  Array,
  Map,
  Set,
  WeakMap,
  WeakSet,
  Date,
  Promise,
  ArrayBuffer,
  String,
  Number,
  Boolean,
];

/** True for what can be written as a record: a URL or an Error too, but no container. */
export function isObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return value.constructor === Object || !isContainer(value);
}

function isContainer(value: object): boolean {
  const name = classOf(value);
  if (name === "Object") return false;
  return ArrayBuffer.isView(value) || name === "SharedArrayBuffer" ||
    CONTAINERS.some((Type) => value instanceof Type || name === Type.name);
}

// Without an export list, a declaration file would export the private types too.
export { record };
