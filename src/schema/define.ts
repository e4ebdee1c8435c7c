import { mustBe } from "../core/errors.ts";
import { BYTES } from "../core/variant.ts";
import { VERSION } from "../core/version.ts";
import type { Layout } from "./layout.ts";
import {
  fieldNodeOf,
  type Member,
  type Node,
  type Shape,
  type Steps,
} from "./node.ts";
import type { Schema } from "./types.ts";
import { validate } from "./validate.ts";

const VECTOR: Layout = { index: BYTES, form: "vector", holdsNull: false };

export function vectorLayout(): Layout {
  return VECTOR;
}

/** Makes a schema. Its type is the caller's word. */
export function define(
  shape: Shape,
  { layout, write, read, readMissing, decodeWhole }: Steps,
  plain?: Node,
): Node & Schema<never, unknown> {
  const schema: Node & Schema<never, unknown> = Object.freeze({
    "~schema": VERSION,
    ...shape,
    layout,
    write,
    read,
    readMissing,
    decodeWhole,
    plain,
    "~standard": Object.freeze({
      version: 1,
      vendor: "variantvector",
      validate: (value: unknown): object => validate(schema, value),
    }),
  }) as unknown as Node & Schema<never, unknown>;
  return schema;
}

export function scalar(
  shape: Shape,
  index: number,
  write: Steps["write"],
  read: Steps["read"],
): Schema<never, unknown> {
  const layout: Layout = {
    index,
    form: "scalar",
    holdsNull: shape.kind === "json",
  };
  return define(shape, { layout: () => layout, write, read });
}

/** The fields of a record or the cases of a union, in declared order. */
export function listMembers(
  members: object,
  role: "field" | "case",
): readonly Member[] {
  if (typeof members !== "object" || !members || Array.isArray(members)) {
    throw new TypeError(mustBe(`${role}s`, "an object of schemas", members));
  }
  if ("~schema" in members) {
    throw new TypeError(
      `${role}s must be an object of schemas; write __proto__ as ["__proto__"]`,
    );
  }
  if (Object.getOwnPropertySymbols(members).length > 0) {
    throw new TypeError(`A ${role} name must be a string, got a symbol`);
  }
  return Object.freeze(
    Object.entries(members).map(([name, schema]) => {
      const label = `${role} ${JSON.stringify(name)}`;
      if (/^(0|[1-9]\d*)$/.test(name)) {
        throw new TypeError(
          `${label} looks like an integer, so JavaScript would reorder it`,
        );
      }
      return Object.freeze({
        name,
        node: fieldNodeOf(schema, label),
      });
    }),
  );
}

export function requireFunction(name: string, value: unknown): void {
  if (typeof value !== "function") {
    throw new TypeError(mustBe(name, "a function", value));
  }
}

export function readMessageOption(message: unknown): string | undefined {
  if (message === undefined || typeof message === "string") return message;
  throw new TypeError(mustBe("message", "a string", message));
}
