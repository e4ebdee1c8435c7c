// The part of @std/assert that the tests use, over node:assert.

import strict from "node:assert/strict";

// deno-lint-ignore no-explicit-any
type ErrorClass<E> = abstract new (...args: any[]) => E;

export function assert(expr: unknown, msg = ""): asserts expr {
  strict.ok(expr, msg || "Expected a truthy value");
}

export function assertEquals<T>(actual: T, expected: T, msg?: string) {
  try {
    strict.deepEqual(actual, expected);
  } catch (error) {
    // Like the real one, `msg` adds to the diff instead of replacing it.
    if (msg) (error as Error).message += `\n${msg}`;
    throw error;
  }
}

export function assertStringIncludes(
  actual: string,
  expected: string,
  msg = "",
) {
  assert(actual.includes(expected), `"${actual}" lacks "${expected}" ${msg}`);
}

export function assertMatch(actual: string, expected: RegExp, msg = "") {
  assert(
    expected.test(actual),
    `"${actual}" does not match ${expected} ${msg}`,
  );
}

export function assertLess<T>(actual: T, expected: T, msg = "") {
  assert(actual < expected, `${actual} is not below ${expected} ${msg}`);
}

export function assertThrows<E extends Error = Error>(
  fn: () => unknown,
  ErrorClass: ErrorClass<E>,
  msgIncludes = "",
): E {
  try {
    fn();
  } catch (error) {
    return checkError(error, ErrorClass, msgIncludes);
  }
  return strict.fail("Expected the function to throw");
}

export function assertRejects<E extends Error = Error>(
  fn: () => PromiseLike<unknown>,
  ErrorClass: ErrorClass<E>,
  msgIncludes = "",
): Promise<E> {
  return Promise.resolve(fn()).then(
    () => strict.fail("Expected the function to reject"),
    (error) => checkError(error, ErrorClass, msgIncludes),
  );
}

function checkError<E extends Error>(
  error: unknown,
  ErrorClass: ErrorClass<E>,
  msgIncludes: string,
): E {
  assert(error instanceof ErrorClass, `${error} is no ${ErrorClass.name}`);
  assertStringIncludes(error.message, msgIncludes);
  return error;
}
