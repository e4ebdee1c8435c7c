import { type DecodeError, type EncodeError, failure } from "../core/errors.ts";

/** Why bytes could not be decoded as a schema's value. */
export type SchemaDecodeError =
  & {
    /** The way from the whole value to the faulty part, such as `["tags", 2]`. */
    path: (string | number)[];
  }
  & (
    | DecodeError
    | (
      & { message: string; offset: number; element?: number }
      & MismatchKind
    )
  );

/** Why a value could not be encoded with a schema. */
export type SchemaEncodeError =
  & {
    /** The way from the whole value to the faulty part, such as `["tags", 2]`. */
    path: (string | number)[];
  }
  & (
    | EncodeError
    | (
      & { message: string; element?: number }
      & (
        | MismatchKind
        | { kind: "limit-exceeded"; limit: "maxDepth"; max: number }
      )
    )
  );

/**
 * The ways in which a well-formed value can fail to fit a schema.
 * @internal
 */
export type MismatchKind =
  | { kind: "type-mismatch" }
  | { kind: "missing-field" }
  | { kind: "invalid-value" };

/** An error that has no path yet, and whose message gives only the cause. */
export type Fault<E> = E extends unknown ? Omit<E, "path"> : never;

/** Where a fault lies. Containers note it on their way out, so success pays nothing. */
export interface Trail {
  /** The position in the outermost vector so far. */
  element: number;
  steps: (string | number)[];
  inner: Trail | undefined;
}

/** Completes a fault with its path, as data and in the message. */
export function reportAt<F extends { message: string; element?: number }>(
  verb: "encode" | "decode",
  fault: F,
  trail?: Trail,
): { ok: false; error: F & { path: (string | number)[] } } {
  const path = [];
  for (let level = trail; level; level = level.inner) path.push(...level.steps);
  const place = path.map(formatStep).join("").replace(/^\./, "");
  const message = `Cannot ${verb}${place && ` ${place}`}: ${fault.message}`;
  const error = { ...fault, message, path };
  if (trail) error.element = trail.element;
  return failure(error);
}

function formatStep(step: string | number): string {
  return typeof step === "string" && /^[A-Za-z_$][\w$]*$/.test(step)
    ? `.${step}`
    : `[${JSON.stringify(step)}]`;
}
