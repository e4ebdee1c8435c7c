/**
 * What every {@linkcode DecodeError} has.
 * @internal
 */
type Located = {
  /** The cause and the place, for a person to read. */
  message: string;
  /** Where the faulty field starts, counted from the first byte given. */
  offset: number;
  /** The element being read. Absent for the count and for trailing bytes. */
  element?: number;
};

/** The input ends inside a field, which lacks `needed` bytes. */
export type TruncatedError = Located & { kind: "truncated"; needed: number };

/** The integer `value` is above 2^53-1, where a number must hold it. */
export type OverflowError = Located & { kind: "overflow"; value: bigint };

/** An element's `index` is not 0 (integer), 1 (string) or 2 (bytes). */
export type UnknownIndexError = Located & {
  kind: "unknown-index";
  index: bigint;
};

/** The input goes beyond the option that `limit` names, whose value is `max`. */
export type LimitExceededError = Located & {
  kind: "limit-exceeded";
  limit: "maxElements" | "maxBytes" | "maxDepth";
  max: number;
};

/** A string is not UTF-8. The option `invalidUtf8` can allow that. */
export type InvalidUtf8Error = Located & { kind: "invalid-utf8" };

/** A varint is padded, which the option `canonical` forbids. */
export type NonCanonicalError = Located & { kind: "non-canonical" };

/** `length` more bytes follow the vector. */
export type TrailingBytesError = Located & {
  kind: "trailing-bytes";
  length: number;
};

/** An argument or an option is wrong. That is a fault of the program, not of the bytes. */
export type InvalidInputError = Located & { kind: "invalid-input" };

/** Why bytes could not be decoded: the first fault in byte order. */
type DecodeError =
  | TruncatedError
  | OverflowError
  | UnknownIndexError
  | LimitExceededError
  | InvalidUtf8Error
  | NonCanonicalError
  | TrailingBytesError
  | InvalidInputError;

/** Why a value could not be packed. */
export type EncodeError =
  & {
    /** The cause and the place, for a person to read. */
    message: string;
    /** The position of the element at fault, if one is. */
    element?: number;
  }
  & (
    | { kind: "unsupported-type" }
    | { kind: "out-of-range" }
    | { kind: "invalid-string" }
    | { kind: "buffer-too-small"; needed: number }
    | { kind: "invalid-input" }
  );

/**
 * Completes a fault, an error whose message gives only the cause, with what
 * was being done and to which element (none, if negative).
 */
export function report<E extends { message: string; element?: number }>(
  verb: "pack" | "unpack",
  fault: E,
  element = -1,
): { ok: false; error: E } {
  const place = element < 0 ? "" : ` element ${element}`;
  const error = {
    ...fault,
    message: `Cannot ${verb}${place}: ${fault.message}`,
  };
  if (place) error.element = element;
  return failure(error);
}

/**
 * A failure whose error `JSON.stringify` can take. The method is not
 * enumerable, so the error still clones and compares as plain data.
 */
export function failure<E extends object>(error: E): { ok: false; error: E } {
  Object.defineProperty(error, "toJSON", { value: fieldsAsJson });
  return { ok: false, error };
}

function fieldsAsJson(this: object): object {
  const fields: Record<string, unknown> = { ...this };
  for (const name in fields) {
    // A cause may be anything: cyclic, or full of bigints.
    if (name === "cause" || typeof fields[name] === "bigint") {
      fields[name] = describeThrown(fields[name]);
    }
  }
  return fields;
}

/** The failure for a decoder's wrong argument. */
export function refuseInput(
  message: string,
): { ok: false; error: DecodeError } {
  return report("unpack", { kind: "invalid-input", offset: 0, message });
}

/** The failure for an encoder's wrong argument. */
export function refuseArgument(
  message: string,
  element?: number,
): { ok: false; error: EncodeError } {
  return report("pack", { kind: "invalid-input", message }, element);
}

/** Names a value for a message, without showing more than a short scalar. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return value.length > 40 ? "a string" : JSON.stringify(value);
  }
  if (typeof value === "bigint") {
    // Printing a bigint takes more than linear time.
    return BigInt.asIntN(128, value) === value ? `${value}n` : "a huge bigint";
  }
  return Object(value) === value ? classOf(value) : String(value);
}

/** The built-in class of a value. Unlike `instanceof`, it spans realms. */
export function classOf(value: unknown): string {
  try {
    return Object.prototype.toString.call(value).slice(8, -1);
  } catch {
    return "Object"; // A revoked proxy, or a tag whose getter throws.
  }
}

/** What a getter, a hook or the engine threw, as text. It never throws itself. */
export function describeThrown(thrown: unknown): string {
  try {
    return String(thrown);
  } catch {
    return "an exception";
  }
}

export function countBytes(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}

/** The one wording for an argument or option that is not what it should be. */
export function mustBe(name: string, expected: string, got: unknown): string {
  return `${name} must be ${expected}, got ${describe(got)}`;
}

// Without an export list, a declaration file would export the private types too.
export type { DecodeError };
