import { describeThrown, mustBe } from "../core/errors.ts";
import { type Codec, liveCodecOf, schemaOf } from "./codec.ts";
import { type Decoding, FAILED } from "./decoding.ts";
import type { Schema } from "./types.ts";

export const UNRESOLVED_LAZY = "lazy could not get its schema";

/**
 * A schema that is looked up on first use, for recursive types.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assert } from "@std/assert";
 *
 * type Tree = { children: Tree[] };
 * const Tree: s.Schema<Tree> = s.record({ children: s.array(s.lazy(() => Tree)) });
 * assert(s.encode(Tree, { children: [{ children: [] }] }).ok);
 * ```
 */
export function lazy<T, Input>(get: () => Schema<T, Input>): Schema<T, Input> {
  requireFunction("lazy's argument", get);
  let known: Codec | undefined;
  function codec(): Codec {
    try {
      return known ??= liveCodecOf(get(), "its result");
    } catch (thrown) {
      throw new TypeError(`${UNRESOLVED_LAZY}: ${describeThrown(thrown)}`);
    }
  }
  return schemaOf({
    layout: () => codec().layout(),
    write: (output, value) => codec().write(output, value),
    read: (input) => codec().read(input) as T,
    readMissing: (input) => input.missing(codec()) as T,
  });
}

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
  const codec = liveCodecOf(schema, "transform's schema");
  requireFunction("the encode hook", hooks?.encode);
  requireFunction("the decode hook", hooks.decode);

  function convert(input: Decoding, start: number, stored: unknown): T {
    try {
      return stored === FAILED ? stored as T : hooks.decode(stored as Stored);
    } catch (thrown) {
      const problem = `was refused by the decode hook: ${
        describeThrown(thrown)
      }`;
      return input.invalid(start, "value", problem) as T;
    }
  }

  return schemaOf({
    layout: () => codec.layout(),
    write(output, value) {
      let stored: unknown;
      try {
        stored = hooks.encode(value as T);
      } catch (thrown) {
        return output.invalid(
          `the encode hook threw ${describeThrown(thrown)}`,
        );
      }
      return codec.write(output, stored);
    },
    read: (input) => convert(input, input.reader.position, codec.read(input)),
    readMissing: (input) =>
      convert(input, input.reader.position, input.missing(codec)),
  });
}

function requireFunction(name: string, value: unknown): void {
  if (typeof value !== "function") {
    throw new TypeError(mustBe(name, "a function", value));
  }
}
