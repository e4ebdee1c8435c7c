import { mustBe } from "../../core/errors.ts";
import { define, readMessageOption, requireFunction } from "../define.ts";
import { NOT_VALID, type Objection } from "../encoding.ts";
import { isStep } from "../errors.ts";
import {
  runOnRead,
  threwOnRead,
  threwOnWrite,
  writeAndReview,
} from "../hooks.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { withoutKept } from "../kept.ts";
import { liveNodeOf } from "../node.ts";
import { strayKeyIn } from "../stray_keys.ts";
import type { Schema } from "../types.ts";
import { isObject } from "./record.ts";

/** What a Standard Schema answers. */
interface Verdict {
  value?: unknown;
  issues?: { message: string; path?: (PropertyKey | { key: PropertyKey })[] }[];
}

/** @internal */
type Wording = {
  /** Why the value is refused, in words for whoever fills in a form. */
  readonly message?: string | undefined;
  /** The part of the value that is to blame. */
  readonly path?: readonly (string | number)[] | undefined;
};

const NONE: readonly Objection[] = [];

/**
 * A schema whose values must also pass a check, in both directions. The check is
 * a predicate, which must give `true`, or a Standard Schema, whose output never replaces the value.
 * A key of a `json` that this output lacks is refused in writing and in a request. The last
 * argument is a message, or `{ message, path }` to blame one field for a rule over several.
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
function refine<T>(
  schema: Schema<T, never>,
  check: ((value: T) => boolean) | {
    readonly "~standard": { readonly validate: (value: unknown) => unknown };
  },
  wording?: string | Wording,
): Schema<T> {
  const inner = liveNodeOf(schema, "refine's schema");
  // Some Standard Schemas are functions too, so this is asked first.
  const standard = check && "~standard" in Object(check)
    ? (check as Exclude<typeof check, (value: T) => boolean>)["~standard"]
    : undefined;
  requireFunction("refine's check", standard ? standard.validate : check);
  const { message, path } = readWording(wording);

  /** `unexplained` is the reason if nobody gives one. */
  function objectionsTo(
    value: unknown,
    refusesStrayKeys: boolean,
    unexplained = "it fails the check",
  ): readonly Objection[] {
    const verdict = standard
      ? standard.validate(value)
      : (check as (value: unknown) => unknown)(value);
    if (typeof (verdict as Promise<unknown>)?.then === "function") {
      // Nobody else will see it reject.
      (verdict as Promise<unknown>).then(undefined, () => {});
      const reason =
        "the check is async, and encoding and decoding cannot wait";
      return [{ reason, path: [] }];
    }
    if (!standard && verdict !== false) {
      if (verdict === true) return NONE;
      const type = verdict === null ? "null" : typeof verdict;
      return [{
        reason: `the check must give a boolean, got ${type}`,
        path: [],
      }];
    }
    const issues = standard && (verdict as Verdict).issues;
    if (standard && !issues) {
      const stray = refusesStrayKeys &&
        strayKeyIn(inner, value, (verdict as Verdict).value);
      return stray
        ? [{ reason: "the check does not know this key", path: stray }]
        : NONE;
    }
    return (issues?.length ? issues : [undefined]).map((issue) => ({
      reason: message || issue?.message || unexplained,
      path: [...path, ...Array.from(issue?.path ?? [], stepOf)],
    }));
  }

  function checked(decoding: Decoding, isMissing: boolean): unknown {
    const { reader: { position: start, settings }, keepers } = decoding;
    const isRequest = settings.sender !== "trusted";
    const value = isMissing ? decoding.missing(inner) : inner.read(decoding);
    if (value === FAILED) return FAILED;
    const hasKept = decoding.keepers > keepers;
    try {
      const [objection] = runOnRead(
        decoding,
        (value) =>
          objectionsTo(hasKept ? withoutKept(value) : value, isRequest),
        value,
      );
      if (!objection) return decoding.replay?.given ?? value;
      decoding.invalid(start, "value", `is refused: ${objection.reason}`);
      return decoding.within(-1, ...objection.path);
    } catch (thrown) {
      return threwOnRead(decoding, start, "the check", thrown);
    }
  }

  return define({ kind: "refine", inner, check, message, path }, {
    layout: inner.layout,
    write(encoding, value) {
      if (encoding.survey) {
        return writeAndReview(encoding, inner, value, (decoded) => {
          try {
            return objectionsTo(decoded, true, NOT_VALID);
          } catch {
            return [{ reason: message || NOT_VALID, path }];
          }
        });
      }
      const { keepers } = encoding;
      // First, so that the check sees only values of its type.
      if (!inner.write(encoding, value)) return false;
      if (encoding.isValidating) return true;
      try {
        const [objection] = objectionsTo(
          encoding.keepers > keepers ? withoutKept(value) : value,
          true,
        );
        return !objection || encoding.invalid(objection.reason) ||
          encoding.within(-1, ...objection.path);
      } catch (thrown) {
        return threwOnWrite(encoding, "the check", thrown);
      }
    },
    read: (decoding) => checked(decoding, false),
    readMissing: (decoding) => checked(decoding, true),
  });
}

function readWording(
  wording: string | Wording = {},
): { message: string | undefined; path: Objection["path"] } {
  if (typeof wording === "string") return { message: wording, path: [] };
  if (!isObject(wording)) {
    throw new TypeError(
      mustBe("refine's message", "a string or an object", wording),
    );
  }
  const { message, path = [], ...others } = wording;
  for (const name in others) {
    throw new TypeError(mustBe("refine's option", "message or path", name));
  }
  if (!Array.isArray(path) || !path.every(isStep)) {
    throw new TypeError(
      mustBe("refine's path", "an array of names and positions", path),
    );
  }
  return {
    message: readMessageOption(message),
    path: Object.freeze([...path]),
  };
}

function stepOf(segment: PropertyKey | { key: PropertyKey }): string | number {
  const key = typeof segment === "object" ? segment?.key : segment;
  return typeof key === "number" ? key : String(key);
}

// Without an export list, a declaration file would export the private types too.
export { refine };
