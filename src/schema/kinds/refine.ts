import { mustBe } from "../../core/errors.ts";
import { define, requireFunction } from "../define.ts";
import { runOnRead, threwOnRead, threwOnWrite } from "../hooks.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { liveNodeOf } from "../node.ts";
import type { Schema } from "../types.ts";

/** What a Standard Schema answers. */
interface Verdict {
  issues?: { message: string; path?: (PropertyKey | { key: PropertyKey })[] }[];
}

interface Objection {
  reason: string;
  path: (string | number)[];
}

/**
 * A schema whose values must also pass a check, in both directions. The check is
 * a predicate or a Standard Schema, of which only the verdict is used.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Even = s.refine(s.uint, (n) => n % 2 === 0, "must be even");
 * assertEquals([s.encode(Even, 2).ok, s.fromVector(Even, [3]).ok], [true, false]);
 * ```
 */
export function refine<T>(
  schema: Schema<T, never>,
  check: ((value: T) => unknown) | {
    readonly "~standard": { readonly validate: (value: unknown) => unknown };
  },
  message?: string,
): Schema<T> {
  const inner = liveNodeOf(schema, "refine's schema");
  // Some Standard Schemas are functions too, so this is asked first.
  const standard = check && "~standard" in Object(check)
    ? (check as Exclude<typeof check, (value: T) => unknown>)["~standard"]
    : undefined;
  requireFunction("refine's check", standard ? standard.validate : check);
  if (message !== undefined && typeof message !== "string") {
    throw new TypeError(mustBe("refine's message", "a string", message));
  }

  function objectionTo(value: unknown): Objection | undefined {
    const verdict = standard
      ? standard.validate(value)
      : (check as (value: unknown) => unknown)(value);
    if (typeof (verdict as Promise<unknown>)?.then === "function") {
      // Nobody else will see it reject.
      (verdict as Promise<unknown>).then(undefined, () => {});
      return {
        reason: "the check is async, and encoding and decoding cannot wait",
        path: [],
      };
    }
    if (standard ? !(verdict as Verdict).issues : verdict) return;
    const issue = standard && (verdict as Verdict).issues![0];
    return {
      reason: [message, issue?.message].filter(Boolean).join(": ") ||
        "it fails the check",
      path: Array.from(issue?.path ?? [], stepOf),
    };
  }

  function checked(decoding: Decoding, start: number, value: unknown): unknown {
    try {
      const objection = value !== FAILED &&
        runOnRead(decoding, objectionTo, value);
      if (!objection) return value;
      decoding.invalid(start, "value", `is refused: ${objection.reason}`);
      return decoding.within(-1, ...objection.path);
    } catch (thrown) {
      return threwOnRead(decoding, start, "the check", thrown);
    }
  }

  return define({ kind: "refine", inner, check, message }, {
    layout: inner.layout,
    write(encoding, value) {
      // First, so that the check sees only values of its type.
      const issues = encoding.issues?.length;
      if (!inner.write(encoding, value)) return false;
      if (encoding.issues?.length !== issues) return true;
      try {
        const objection = objectionTo(value);
        return !objection || encoding.invalid(objection.reason) ||
          encoding.within(-1, ...objection.path);
      } catch (thrown) {
        return threwOnWrite(encoding, "the check", thrown);
      }
    },
    read: (decoding) =>
      checked(decoding, decoding.reader.position, inner.read(decoding)),
    readMissing: (decoding) =>
      checked(decoding, decoding.reader.position, decoding.missing(inner)),
  });
}

function stepOf(segment: PropertyKey | { key: PropertyKey }): string | number {
  const key = typeof segment === "object" ? segment?.key : segment;
  return typeof key === "number" ? key : String(key);
}
