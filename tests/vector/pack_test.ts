import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { runInNewContext } from "node:vm";
import { pack, packedSize, packInto, unpack, unwrap } from "../../mod.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { boom, detached, errorOf, outcome } from "../support/results.ts";

const blob = (length: number) => Uint8Array.from({ length }, (_, i) => i * 7);

/** Checks all three encoders, alone and at the end of each kind of run. */
function assertRefused(value: unknown, kind: string) {
  for (const filler of [[], Array(20).fill(300), Array(20).fill(2n ** 63n)]) {
    const vector = [...filler, value] as never;
    const expected = { kind, element: filler.length };
    assertEquals(outcome(pack(vector)), expected);
    assertEquals(outcome(packedSize(vector)), expected);
    assertEquals(outcome(packInto(vector, new Uint8Array(300))), expected);
  }
  assertEquals(unwrap(pack([7])), fromHex("01 00 07"));
}

describe("pack", () => {
  it("refuses integers that it would have to wrap or round", () => {
    const numbers = [
      -1,
      1.5,
      NaN,
      Infinity,
      2 ** 53,
      2 ** 32 + 0.5,
      -(2 ** 32),
    ];
    for (const value of [...numbers, 2n ** 64n, -1n, 1n << 100_000n]) {
      assertRefused(value, "out-of-range");
    }
    assertEquals(
      errorOf(pack(["", 2 ** 53])).message,
      "Cannot pack element 1: 9007199254740992 is not an integer from 0 to " +
        "2^53-1, or to 2^64-1 as a bigint",
    );
  });

  it("keeps the largest integers, and takes -0 as 0", () => {
    const vector = [2n ** 53n + 1n, 2n ** 64n - 1n];
    assertEquals(unwrap(unpack(unwrap(pack(vector)))), vector);
    assertEquals(unwrap(pack([-0])), fromHex("01 00 00"));
  });

  it("refuses other types, and imitations of bytes", () => {
    const revoked = Proxy.revocable({}, {});
    revoked.revoke();
    for (
      const value of [
        null,
        undefined,
        true,
        Symbol(),
        [1],
        new DataView(new ArrayBuffer(1)),
        new Uint16Array(1),
        Object.create(Uint8Array.prototype),
        new Proxy(blob(1), {}),
        { [Symbol.toStringTag]: "Uint8Array", length: 1 },
        revoked.proxy,
      ]
    ) assertRefused(value, "unsupported-type");
    assertRefused(detached(blob(3)), "invalid-input");
  });

  it("refuses what is not an array", () => {
    for (
      const vector of [null, "abc", blob(2), { length: 0 }, Promise.resolve([])]
    ) {
      assertEquals(outcome(pack(vector as never)), { kind: "invalid-input" });
    }
  });

  it("stops at the first hole of a huge sparse array", () => {
    assertEquals(outcome(pack(new Array(2 ** 32 - 1))), {
      kind: "unsupported-type",
      element: 0,
    });
  });

  it("takes Buffers, and bytes from another realm", () => {
    const foreign = runInNewContext("[Uint8Array.of(1, 2)]");
    assertEquals(unwrap(pack(foreign)), fromHex("01 02 02 01 02"));
    assertEquals(unwrap(pack([Buffer.of(1, 2)])), fromHex("01 02 02 01 02"));
  });

  it("gives each result a buffer of its own", () => {
    for (const vector of [[1n], [blob(5000)]]) {
      const [first, second] = [unwrap(pack(vector)), unwrap(pack(vector))];
      assertEquals(first.buffer.byteLength, first.length);
      detached(first);
      assertEquals(second, plainPack(vector));
      assertEquals(unwrap(pack(vector)), second);
    }
  });

  it("grows its scratch memory in the middle of any element", () => {
    for (
      const item of [300, 2n ** 63n, "é".repeat(70), "€".repeat(90), blob(200)]
    ) {
      const vector = Array(typeof item === "object" ? 1000 : 3000).fill(item);
      packedSize(["x".repeat(2 << 20)]); // Drops the scratch memory.
      assertEquals(unwrap(pack(vector)), plainPack(vector));
    }
  });

  it("reports a getter that throws, whatever it throws", () => {
    const throwers = [boom, () => {
      throw Object.create(null);
    }];
    for (const get of throwers) {
      const vector = Object.defineProperty(Array(30).fill(1), 25, { get });
      assertEquals(outcome(pack(vector)), {
        kind: "invalid-input",
        element: 25,
      });
    }
  });

  it("lets a getter use the codec", () => {
    let inner: unknown;
    const vector = Object.defineProperty(["outer", "", "end"], 1, {
      get() {
        inner = unwrap(pack(["inner", 2n ** 60n]));
        return "middle";
      },
    });
    assertEquals(unwrap(pack(vector)), plainPack(["outer", "middle", "end"]));
    assertEquals(inner, plainPack(["inner", 2n ** 60n]));
  });

  it("needs no casts", async () => {
    const vector = [1n, 2, "three"] as const;
    const response = new Response(unwrap(pack(vector)));
    assertEquals(unwrap(unpack(await response.arrayBuffer())), [
      1n,
      2n,
      "three",
    ]);
  });
});

describe("packInto", () => {
  it("fits text with 0 to 4 bytes of slack", () => {
    for (const character of "aé€😀") {
      for (const length of [1, 42, 43, 80, 81, 127, 128, 6000]) {
        const vector = [character.repeat(length)];
        const bytes = plainPack(vector);
        for (let slack = 0; slack <= 4; slack++) {
          const target = new Uint8Array(bytes.length + slack).fill(9);
          assertEquals(unwrap(packInto(vector, target)), bytes.length);
          assertEquals(target.slice(0, bytes.length), bytes);
          assert(target.subarray(bytes.length).every((byte) => byte === 9));
        }
      }
    }
  });

  it("says how much it needs, and leaves the target alone", () => {
    const target = new Uint8Array(9);
    assertEquals(errorOf(packInto([1, "Hello"], target, 2)), {
      kind: "buffer-too-small",
      needed: 10,
      message:
        "Cannot pack: it needs 10 bytes at offset 2, and the target has room for 7",
    });
    assertEquals(errorOf(packInto([1, -1], target)).kind, "out-of-range");
    assertEquals(target, new Uint8Array(9));
  });

  it("refuses a wrong target or offset", () => {
    for (const target of [null, [], new ArrayBuffer(9), detached(blob(9))]) {
      assertEquals(
        errorOf(packInto([], target as never)).kind,
        "invalid-input",
      );
    }
    for (const offset of [-1, 0.5, 10, NaN, "1", 1n, null]) {
      const result = packInto([], blob(9), offset as never);
      assertEquals(errorOf(result).kind, "invalid-input");
    }
  });

  it("notices a getter that detaches an earlier element", () => {
    const large = blob(5000);
    const get = () => detached(large).length;
    const vector = Object.defineProperty([large, 0], 1, { get });
    assertStringIncludes(
      errorOf(packInto(vector, blob(6000))).message,
      "detached",
    );
  });

  it("repacks elements that are views of the target", () => {
    for (const length of [3, 300]) {
      const memory = new Uint8Array(2000);
      const elements = [blob(length), blob(length).reverse()];
      const end = unwrap(packInto(elements, memory, 50));
      const views = unwrap(unpack(memory.subarray(50, end)));
      const target = memory.subarray(55);
      const newEnd = unwrap(packInto(["x".repeat(99), ...views], target));
      assertEquals(
        target.slice(0, newEnd),
        plainPack(["x".repeat(99), ...elements]),
      );
    }
  });
});
