// What a user's function may return in place of a value. A framework or a realm may bring classes of its own.

import { classOf } from "../core/errors.ts";

export function isResponse(value: unknown): value is Response {
  return typeof value === "object" && value?.constructor !== Object &&
    (value instanceof Response || classOf(value) === "Response");
}

export function isError(value: unknown): value is Error {
  return typeof value === "object" && value?.constructor !== Object &&
    (value instanceof Error || classOf(value) === "Error");
}
