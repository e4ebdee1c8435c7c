import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { runInNewContext } from "node:vm";
import { unwrap } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import { errorOf } from "../support/results.ts";

const Loose = s.record({
  href: s.optional(s.string),
  name: s.optional(s.string),
});

describe("a record", () => {
  it("is written from any object with properties", () => {
    const tagged = new class {
      name = "mine";
      [Symbol.toStringTag] = "Mine";
    }();
    const cases: [object, object][] = [
      [new URL("a:b"), { href: "a:b" }],
      [new TypeError(), { name: "TypeError" }],
      [new File([], "a.txt"), { name: "a.txt" }],
      [tagged, { name: "mine" }],
      [Object.create(null), {}],
    ];
    for (const [value, expected] of cases) {
      assertEquals(
        unwrap(s.decode(Loose, unwrap(s.encode(Loose, value)))),
        expected,
      );
    }
  });

  it("is not written from a container, of any realm", () => {
    const source =
      "[[], new Map, new Set, new Date, Promise.resolve(), new Uint8Array, new ArrayBuffer, new DataView(new ArrayBuffer)]";
    const disguised = Object.defineProperty(new Map(), Symbol.toStringTag, {
      value: "Cache",
    });
    for (const value of [...runInNewContext(source), new Map(), disguised]) {
      assertEquals(errorOf(s.encode(Loose, value)).kind, "type-mismatch");
    }
    assertEquals(s.encode(s.map(s.uint, s.uint), disguised).ok, true);
  });
});

describe("a cyclic value", () => {
  it("is limit-exceeded every time, though the stack fills up first", () => {
    const hooks = {
      decode: (value: unknown) => value,
      encode: (value: unknown) => value as never,
    };
    const plain: s.Schema<unknown, never> = s.record({
      next: s.lazy(() => plain),
    });
    const hooked: s.Schema<unknown, never> = s.record({
      next: s.transform(s.lazy(() => hooked), hooks),
    });
    const value = { next: {} };
    value.next = value;
    for (const schema of [plain, hooked]) {
      for (const maxDepth of [10_000, 10_000, 10_000, Infinity]) {
        assertEquals(
          errorOf(s.encode(schema, value as never, { maxDepth })).kind,
          "limit-exceeded",
        );
      }
    }
  });
});
