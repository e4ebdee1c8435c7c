import { type DecodeError, type EncodeError, failure } from "../core/errors.ts";

/** Why bytes could not be decoded as a schema's value. */
type SchemaDecodeError =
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
type MismatchKind =
  | { kind: "type-mismatch" }
  | { kind: "missing-field" }
  | { kind: "invalid-value" };

/** An error that has no path yet, and whose message gives only the cause. */
export type Fault<E> = E extends unknown ? Omit<E, "path"> & { cause?: unknown }
  : never;

/** Where a fault lies. Containers note it on their way out, so success pays nothing. */
export interface Trail {
  /** The position in the outermost vector so far, or -1. */
  element: number;
  steps: (string | number)[];
  inner: Trail | undefined;
}

/** Which element of a vector a fault lies in, or else its first. */
export function elementOf(trail: Trail | undefined): number {
  return Math.max(trail?.element ?? 0, 0);
}

export function isStep(step: unknown): step is string | number {
  return typeof step === "string" || typeof step === "number";
}

/** The last step of a path. The whole path is made only for an error. */
export interface Place {
  outer?: Place | undefined;
  step: string | number;
}

export function pathOf(place: Place | undefined): (string | number)[] {
  const path = [];
  for (; place; place = place.outer) path.push(place.step);
  return path.reverse();
}

/** Completes a fault with its path, as data and in the message. */
export function reportAt<F extends { message: string; element?: number }>(
  verb: string,
  fault: F,
  trail?: Trail,
): { ok: false; error: F & { path: (string | number)[] } } {
  const path = [];
  for (let level = trail; level; level = level.inner) {
    for (const step of level.steps) path.push(step);
  }
  const place = formatPath(path);
  const message = `Cannot ${verb}${place && ` ${place}`}: ${fault.message}`;
  const error = { ...fault, message, path };
  if (trail && trail.element >= 0) error.element = trail.element;
  // It marks a message that quotes an exception. Hidden, it keeps the error plain data.
  if ("cause" in error) {
    Object.defineProperty(error, "cause", { enumerable: false });
  }
  return failure(error);
}

/** An error about JSON has no offset, so only this tells it from an error about one's own value. */
export function markAsAboutJson<E extends object>(error: E): E {
  return Object.defineProperty(error, "isAboutJson", { value: true });
}

/** A path as code would write it, such as `tags[2]`. */
export function formatPath(path: readonly (string | number)[]): string {
  return path.map(formatStep).join("").replace(/^\./, "");
}

/** A dict's keys come from the sender, so long ones are cut. */
function formatStep(step: string | number): string {
  if (typeof step !== "string") return `[${step}]`;
  return /^[a-z_$][\w$]{0,99}$/i.test(step)
    ? `.${step}`
    : `[${JSON.stringify(step.slice(0, 100))}]`;
}

// Without an export list, a declaration file would export the private types too.
export type { SchemaDecodeError };
