import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { createContext, runInContext } from "node:vm";
import denoJson from "../../deno.json" with { type: "json" };
import {
  bundle,
  bundleForNode,
  bundleWithoutPowers,
  FOUR_FIELDS,
  gzippedSize,
  SERVICE_CLIENT,
} from "../support/bundle.ts";

describe("bundle", () => {
  it("of pack and unpack is at most 7,200 bytes minified and gzipped", () => {
    assertLess(
      gzippedSize(bundle('export { pack, unpack } from "./mod.ts";')),
      7201,
    );
  });

  it("of a four-field record, both ways, is at most 13,900 bytes", () => {
    assertLess(gzippedSize(bundle(FOUR_FIELDS)), 13_901);
  });

  it("of a service's client is at most 20,700 bytes, and holds neither the server nor the JSON form", () => {
    const code = bundle(SERVICE_CLIENT);
    assertLess(gzippedSize(code), 20_701);
    const marks = /unknown-route|ISO 8601|openapi/g;
    assertEquals([
      code.match(marks),
      new Set(bundle('export * from "./src/service/mod.ts";').match(marks))
        .size,
    ], [null, 3]);
  });

  it("generates code only in ./compile", () => {
    const generating = Object.entries(denoJson.exports)
      .filter(([, path]) =>
        /\b(eval|Function|WebAssembly)\b/.test(
          bundleForNode(path, "export * from"),
        )
      )
      .map(([name]) => name);
    assertEquals(generating, ["./compile"]);
  });

  it("raises no bigint to a power, since compilers turn that into Math.pow", () => {
    const powersIn = (path: string) =>
      bundleWithoutPowers(`export * from "${path}";`).match(/__pow\(.*/g) ?? [];
    const powers = Object.values(denoJson.exports).flatMap(powersIn);
    assertLess(0, powers.length);
    assertEquals(
      powers.filter((call) => /^__pow\((\d+n|BigInt)/.test(call)),
      [],
    );
  });

  it("reads a large set of u64 once its powers are Math.pow", () => {
    const code = bundleWithoutPowers(
      `import * as s from "./src/schema/mod.ts";
       const Ids = s.set(s.u64), ids = new Set(Array.from({ length: 1000 }, (_, i) => BigInt(i) << 40n));
       globalThis.size = s.decode(Ids, s.encode(Ids, ids).value).value?.size;`,
    );
    const context = createContext({
      TextEncoder,
      TextDecoder,
      crypto,
      performance,
    });
    runInContext(code, context);
    assertEquals(context.size, 1000);
  });

  it("of the core holds nothing of the other layers", () => {
    const code = bundle('export * from "./mod.ts";');
    assert(code.includes("unknown-index"));
    assert(!/type-mismatch|read-failed|ReadableStream|node:/.test(code));
  });

  it("holds only the schemas in use", () => {
    const marks = [
      "range of a Date",
      "Float32Array",
      "padding",
      "enumOf",
      "union",
      "a Map",
      "The fallback",
      "hook",
      "BigInt64",
      "maxLength",
      "graph",
      "needs a record",
    ];
    const all = bundle('export * from "./src/schema/mod.ts";');
    const few = bundle(
      `import * as s from "./src/schema/mod.ts";
       const User = s.record({ id: s.uint, name: s.string });
       export const codec = [(u) => s.encode(User, u), (b) => s.decode(User, b)];`,
    );
    assertEquals(marks.filter((mark) => all.includes(mark)), marks);
    assertEquals(marks.filter((mark) => few.includes(mark)), []);
  });

  it("allocates no buffer and no text coder on import", () => {
    const entries = ["./mod.ts", "./src/stream/mod.ts", "./src/schema/mod.ts"];
    const code = bundle(
      entries.map((path, i) => `import * as m${i} from "${path}";`).join("") +
        "globalThis.modules = [m0, m1, m2];",
    );
    const context = createContext({ Uint8Array: undefined });
    runInContext(code, context);
    assertEquals(context.modules.length, 3);
  });

  it("runs with no Buffer or process", () => {
    const code = bundle(
      `import { pack, unpack, unwrap } from "./mod.ts";
       const vector = [2n ** 60n, "é".repeat(99), ...Array(20).fill("a")];
       globalThis.same = unwrap(unpack(unwrap(pack(vector)))).join() === vector.join();`,
    );
    assert(!/\b(eval|Function|WebAssembly|process)\b/.test(code));
    const context = createContext({ TextEncoder, TextDecoder });
    runInContext(code, context);
    assertEquals(context.same, true);
  });
});
