import { describeThrown } from "../../core/errors.ts";
import { define, requireFunction } from "../define.ts";
import type { Layout } from "../layout.ts";
import { liveNodeOf, type Node } from "../node.ts";
import type { Schema } from "../types.ts";

const UNRESOLVED = /* @__PURE__ */ Symbol.for("variantvector.unresolved");

/** True for what a lazy schema throws if it is used before its schema is defined. */
export function isUnresolved(thrown: unknown): boolean {
  return UNRESOLVED in Object(thrown);
}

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
  let known: Node | undefined;
  let layout: Layout | undefined;
  function target(): Node {
    if (known) return known;
    try {
      return known = liveNodeOf(get(), "its result");
    } catch (thrown) {
      const message = `lazy could not get its schema: ${
        describeThrown(thrown)
      }`;
      throw Object.defineProperty(new TypeError(message), UNRESOLVED, {});
    }
  }
  return define({ kind: "lazy", target }, {
    layout: () => layout ??= target().layout(),
    write: (encoding, value) => target().write(encoding, value),
    read: (decoding) => target().read(decoding),
    readMissing: (decoding) => decoding.missing(target()),
  });
}
