// What a runtime may do that the test runtimes cannot be made to.

import { assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, type Result, unpack, unpackLazy, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import { ChunkDecoder } from "../../src/stream/chunk_decoder.ts";
import { manyMessages, readAsVector } from "../../src/stream/framing.ts";
import { STREAM_DEFAULTS } from "../../src/stream/options.ts";
import { encodeVarint } from "../../src/vector/varint.ts";
import { plainPack } from "../support/plain_codec.ts";
import { withReplaced } from "../support/replaced.ts";
import { errorOf } from "../support/results.ts";

function noMemory(): never {
  throw new RangeError("allocation failed");
}

describe("a failing runtime", () => {
  it("that cannot allocate gives a Result, and spoils no later call", () => {
    const vector = [Uint8Array.of(1)];
    const bytes = plainPack(vector);
    const typedArrays = Object.getPrototypeOf(Uint8Array.prototype);
    const decoder = new ChunkDecoder(
      STREAM_DEFAULTS,
      manyMessages(readAsVector),
    );
    const cases: [
      object,
      string,
      () => Result<unknown, { kind: string; message: string }>,
    ][] = [
      [typedArrays, "slice", () => pack(vector)],
      [globalThis, "Uint8Array", () => unpack(bytes)],
      [globalThis, "Uint8Array", () => unwrap(unpackLazy(bytes)).at(0)],
      [globalThis, "Uint8Array", () => [...decoder.write(bytes)][0]![0]!],
      [typedArrays, "slice", () => s.encode(s.uint, 1)],
      [
        globalThis,
        "DataView",
        () => s.toVector(s.array(s.uint), Array(40).fill(1)),
      ],
      [globalThis, "Uint8Array", () => encodeVarint(1)],
    ];
    for (const [owner, key, call] of cases) {
      const error = errorOf(withReplaced(owner, key, noMemory, call));
      assertEquals(error.kind, "invalid-input");
      assertStringIncludes(error.message, "allocation failed");
      assertEquals(unwrap(pack(vector)), bytes);
    }
  });

  it("that refuses shared memory in TextDecoder still decodes it", () => {
    const vector = ["é".repeat(999), "x".repeat(999), ...Array(40).fill("cut")];
    const bytes = plainPack(vector);
    const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
    shared.set(bytes);
    const { decode } = TextDecoder.prototype;
    let refusals = 0;
    function picky(this: TextDecoder, input: Uint8Array) {
      if (input.buffer instanceof ArrayBuffer) return decode.call(this, input);
      refusals++;
      throw new TypeError("must not be shared");
    }
    const result = withReplaced(
      TextDecoder.prototype,
      "decode",
      picky,
      () => unpack(shared),
    );
    assertEquals([unwrap(result), refusals > 1], [vector, true]);
  });
});
