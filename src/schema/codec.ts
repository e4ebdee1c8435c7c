import { mustBe } from "../core/errors.ts";
import { BYTES } from "../core/variant.ts";
import type { Decoding, Failed } from "./decoding.ts";
import type { Encoding } from "./encoding.ts";
import type { Members, Schema } from "./types.ts";

/** What a schema's one element looks like. */
interface Layout {
  index: number;
  /** A vector is the message itself at the top level, and bytes when nested. */
  form: "scalar" | "vector" | "optional";
}

/** What a schema is made of: a write step and a read step for one element. */
export interface Codec<T = unknown> {
  /** A method, because a lazy schema knows it only later. */
  layout(): Layout;
  write(output: Encoding, value: unknown): boolean;
  read(input: Decoding): T | Failed;
  /** Gives the value when its vector ends early. Without it, that is a fault. */
  readMissing?: ((input: Decoding) => T | Failed) | undefined;
  isRetired?: true;
}

export function vectorLayout(): Layout {
  return { index: BYTES, form: "vector" };
}

export function schemaOf<T, Input>(codec: Codec<T>): Schema<T, Input> {
  return { "~schema": codec } as never;
}

export function scalar<T, Input = T>(
  index: number,
  write: Codec["write"],
  read: Codec<T>["read"],
): Schema<T, Input> {
  return schemaOf({ layout: () => ({ index, form: "scalar" }), write, read });
}

/** Throws if it is no schema. `role` names it in the message. */
export function codecOf(schema: unknown, role: string): Codec {
  const codec = (schema as { "~schema"?: Codec } | undefined)?.["~schema"];
  if (!codec) throw new TypeError(mustBe(role, "a schema", schema));
  return codec;
}

/** Like `codecOf`, for a place that has no position to hold. */
export function liveCodecOf(schema: unknown, role: string): Codec {
  const codec = codecOf(schema, role);
  if (codec.isRetired) throw new TypeError(`${role} cannot be retired`);
  return codec;
}

/** The fields of a record or the cases of a union, in declared order. */
export function listMembers(
  members: Members,
  role: "field" | "case",
): { name: string; codec: Codec }[] {
  if (typeof members !== "object" || !members || Array.isArray(members)) {
    throw new TypeError(mustBe(`${role}s`, "an object of schemas", members));
  }
  if ("~schema" in members) {
    throw new TypeError(
      `${role}s must be an object of schemas; write the name __proto__ as ["__proto__"]`,
    );
  }
  if (Object.getOwnPropertySymbols(members).length > 0) {
    throw new TypeError(`A ${role} name must be a string, got a symbol`);
  }
  return Object.entries(members).map(([name, schema]) => {
    const label = `${role} ${JSON.stringify(name)}`;
    if (/^(0|[1-9]\d*)$/.test(name)) {
      throw new TypeError(
        `${label} looks like an integer, so JavaScript would reorder it`,
      );
    }
    return { name, codec: codecOf(schema, label) };
  });
}
