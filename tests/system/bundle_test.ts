import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { createContext, runInContext } from "node:vm";
import { bundle, gzippedSize } from "../support/bundle.ts";

describe("bundle", () => {
  it("of pack and unpack is at most 5,900 bytes minified and gzipped", () => {
    assertLess(
      gzippedSize(bundle('export { pack, unpack } from "./mod.ts";')),
      5901,
    );
  });

  it("of the core holds nothing of the other layers", () => {
    const code = bundle('export * from "./mod.ts";');
    assert(code.includes("unknown-index"));
    assert(!/type-mismatch|maxDepth|ReadableStream|node:/.test(code));
  });

  it("holds only the schemas in use", () => {
    const marks = [
      "range of a Date",
      "Float32Array",
      "padding",
      "enumOf",
      "union",
      "a Map",
      "fallback",
      "hook",
      "BigInt64",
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

  it("runs with no eval, WebAssembly, Buffer or process", () => {
    const code = bundle(
      `import { pack, unpack, unwrap } from "./mod.ts";
       const vector = [2n ** 60n, "é".repeat(99), ...Array(20).fill("a")];
       globalThis.same = unwrap(unpack(unwrap(pack(vector)))).join() === vector.join();`,
    );
    assert(!/\b(eval|Function|WebAssembly|Buffer|process)\b/.test(code));
    const context = createContext({ TextEncoder, TextDecoder });
    runInContext(code, context);
    assertEquals(context.same, true);
  });
});
