import { assert, assertEquals } from "@std/assert";
import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import { runInNewContext } from "node:vm";
import { packInto, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { fromHex } from "../support/hex.ts";
import { plainVarint } from "../support/plain_codec.ts";
import { errorOf } from "../support/results.ts";

type Nest = Nest[];
const Nest: s.Schema<Nest> = s.array(s.lazy(() => Nest));

function nestedValue(depth: number): Nest {
  let value: Nest = [];
  while (--depth > 0) value = [value];
  return value;
}

/** Arrays inside one another, each of which declares `count` items. */
function nestedBytes(depth: number, count = 1n, innermost = fromHex("00")) {
  const parts = [innermost];
  for (let size = innermost.length; --depth > 0;) {
    const header = [...plainVarint(count), 2, ...plainVarint(BigInt(size))];
    parts.push(Uint8Array.from(header));
    size += header.length;
  }
  return concat(parts.reverse());
}

function limitOf(result: { ok: boolean }) {
  const { kind, limit } = errorOf<Record<string, unknown>>(result as never);
  assertEquals(kind, "limit-exceeded");
  return limit;
}

describe("schema limits", () => {
  it("allow exactly maxDepth levels in both directions", () => {
    assertEquals(unwrap(s.encode(Nest, nestedValue(64))), nestedBytes(64));
    assertEquals(unwrap(s.decode(Nest, nestedBytes(64))), nestedValue(64));
    assertEquals(limitOf(s.encode(Nest, nestedValue(65))), "maxDepth");
    assertEquals(limitOf(s.decode(Nest, nestedBytes(65))), "maxDepth");
    assert(s.encode(Nest, nestedValue(65), { maxDepth: 65 }).ok);
    assert(s.decode(Nest, nestedBytes(65), { maxDepth: 65 }).ok);
  });

  it("count each kind of container as a level", () => {
    const options = { maxDepth: 0 };
    assertEquals(limitOf(s.encode(s.record({}), {}, options)), "maxDepth");
    assertEquals(
      limitOf(s.encode(s.map(s.uint, s.uint), new Map(), options)),
      "maxDepth",
    );
    assertEquals(
      limitOf(
        s.encode(s.union({ a: s.uint }), { kind: "a", value: 1 }, options),
      ),
      "maxDepth",
    );
  });

  it("refuse 100,000 levels and a cycle, even with no maxDepth", () => {
    const cycle: Nest = [];
    cycle.push(cycle);
    const bytes = nestedBytes(100_000);
    for (const options of [{}, { maxDepth: Infinity }]) {
      assertEquals(limitOf(s.decode(Nest, bytes, options)), "maxDepth");
      assertEquals(
        limitOf(s.encode(Nest, nestedValue(100_000), options)),
        "maxDepth",
      );
      assertEquals(limitOf(s.encode(Nest, cycle, options)), "maxDepth");
    }
  });

  it("count elements and bits over the whole message", () => {
    const Both = s.record({ list: s.array(s.uint), bits: s.bits });
    const bytes = unwrap(
      s.encode(Both, { list: [1, 2, 3], bits: [true, false] }),
    );
    assert(s.decode(Both, bytes, { maxElements: 7 }).ok);
    assertEquals(
      limitOf(s.decode(Both, bytes, { maxElements: 6 })),
      "maxElements",
    );
    assertEquals(errorOf(s.decode(Both, bytes, { maxElements: 4 })).path, [
      "list",
    ]);
  });

  it("allocate nothing when nested arrays each claim 2^40 items", () => {
    const options = { maxElements: Infinity };
    const bytes = nestedBytes(60, 2n ** 40n);
    assertEquals(errorOf(s.decode(Nest, bytes, options)).kind, "truncated");
    const bits = fromHex("01 0206 f90000000000");
    assertEquals(
      errorOf(s.decode(s.bits, bits, options)).kind,
      "invalid-value",
    );
  });
});

describe("schema values", () => {
  it("treat __proto__ and other inherited names as own keys", () => {
    const Odd = s.record({
      ["__proto__"]: s.optional(s.record({ admin: s.bool })),
      constructor: s.optional(s.uint),
    });
    const value = JSON.parse(
      '{ "__proto__": { "admin": true }, "constructor": 1 }',
    );
    const decoded = unwrap(s.decode(Odd, unwrap(s.encode(Odd, value))));
    assertEquals(Object.entries(decoded), Object.entries(value));
    assert(
      Object.getPrototypeOf(decoded) === Object.prototype &&
        !("admin" in decoded),
    );
    assertEquals(unwrap(s.encode(Odd, {} as never)), fromHex("02 0000 0200"));
  });

  it("take null as absent, and give no key for it", () => {
    const Maybe = s.record({ a: s.optional(s.optional(s.uint)) });
    assertEquals(
      Object.keys(
        unwrap(s.decode(Maybe, unwrap(s.encode(Maybe, { a: null })))),
      ),
      [],
    );
  });

  it("never share a fallback", () => {
    const Bag = s.record({
      list: s.optional(s.array(s.bytes), [Uint8Array.of(1)]),
      size: s.optional(s.uint, 0),
    });
    const first = unwrap(s.fromVector(Bag, []));
    first.list[0]![0] = 9;
    first.list.push(new Uint8Array(0));
    assertEquals(unwrap(s.fromVector(Bag, [])), {
      list: [Uint8Array.of(1)],
      size: 0,
    });
  });

  it("may have a fallback whose schema is defined later", () => {
    const Early = s.record({ late: s.optional(s.lazy(() => Late), 4) });
    const Late = s.uint;
    assertEquals(unwrap(s.fromVector(Early, [])), { late: 4 });
  });

  it("pass a missing element through lazy and transform", () => {
    const orNull = {
      decode: (n?: number) => n ?? null,
      encode: (n: number | null) => n,
    };
    const Loose = s.record({
      n: s.lazy(() => s.transform(s.optional(s.uint), orNull)),
    });
    assertEquals(unwrap(s.fromVector(Loose, [])), { n: null });
  });

  it("come from any realm, and from class instances", () => {
    const All = s.record({
      at: s.date("compact"),
      map: s.map(s.uint, s.uint),
      xs: s.float32Array,
    });
    const source =
      "({ at: new Date(5), map: new Map([[1, 2]]), xs: Float32Array.of(1) })";
    const local = new class {
      at = new Date(5);
      map = new Map([[1, 2]]);
      get xs() {
        return Float32Array.of(1);
      }
    }();
    assertEquals(
      unwrap(s.encode(All, runInNewContext(source))),
      unwrap(s.encode(All, local)),
    );
  });

  it("follow the options copy, canonical and invalidUtf8", () => {
    const bytes = fromHex("01 0201 07");
    const [view, copy] = [false, true].map((copy) =>
      unwrap(s.decode(s.bytes, bytes, { copy }))
    );
    bytes.fill(0);
    assertEquals([view![0], copy![0]], [0, 7]);
    const padded = fromHex("01 02 8000");
    assertEquals(unwrap(s.decode(s.optional(s.uint), padded)), undefined);
    assert(!s.decode(s.optional(s.uint), padded, { canonical: true }).ok);
    assertEquals(
      unwrap(
        s.decode(s.string, fromHex("01 0101ff"), { invalidUtf8: "replace" }),
      ),
      "\ufffd",
    );
  });

  it("tell object keys apart whose text was repaired", () => {
    const Name = s.transform(s.string, {
      decode: (text) => ({ text }),
      encode: ({ text }) => text,
    });
    const read = (hex: string) =>
      s.decode(s.map(Name, s.uint), fromHex(hex), { invalidUtf8: "replace" });
    const distinct = unwrap(read("04 010261ff 0001 010262ff 0002"));
    assertEquals([...distinct.keys()], [{ text: "a\ufffd" }, {
      text: "b\ufffd",
    }]);
    assertEquals(
      errorOf(read("04 010261ff 0001 010261ff 0002")).kind,
      "invalid-value",
    );
  });

  it("let a hook use the codec, and reuse its own buffer", () => {
    const reused = new Uint8Array(1000);
    const Boxed = s.transform(s.bytes, {
      decode: (bytes) => unwrap(s.decode(s.string, bytes)),
      encode: (text) =>
        reused.subarray(
          0,
          unwrap(packInto(unwrap(s.toVector(s.string, text)), reused)),
        ),
    });
    const List = s.record({
      before: s.float("compact"),
      items: s.array(Boxed),
      after: s.i64("compact"),
    });
    const value = {
      before: 0.1,
      items: ["a".repeat(500), "b".repeat(500)],
      after: -5n,
    };
    assertEquals(unwrap(s.decode(List, unwrap(s.encode(List, value)))), value);
  });
});
