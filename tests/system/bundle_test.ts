import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { createContext, runInContext } from "node:vm";
import { bundle } from "../support/bundle.ts";

describe("bundle", () => {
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
