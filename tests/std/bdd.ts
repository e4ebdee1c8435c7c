// The part of @std/testing/bdd that the tests use, over node:test.

import * as test from "node:test";

export function describe(name: string, fn: () => void): void {
  test.describe(name, fn);
}

export function it(name: string, fn: () => void | Promise<void>): void {
  test.it(name, () => fn());
}
