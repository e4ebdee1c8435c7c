import { concat } from "@std/bytes";
import { describe, it } from "@std/testing/bdd";
import fc from "fast-check";
import { assertStreamsAgree, NO_LIMITS } from "../support/agreement.ts";
import { anyBytes, options, seeded, vector } from "../support/arbitraries.ts";
import { allCases } from "../support/conformance.ts";
import { plainPack } from "../support/plain_codec.ts";
import { chunkSizes, cut } from "../support/streams.ts";

describe("bodies and streams agree with the plain decoder", () => {
  it("at every split of every conformance case", async () => {
    for (const { bytes } of allCases) {
      for (let at = 0; at <= bytes.length; at++) {
        const chunks = [bytes.slice(0, at), bytes.slice(at)];
        await assertStreamsAgree(bytes, chunks, NO_LIMITS);
      }
      await assertStreamsAgree(bytes, [...cut(bytes, [1, 0])], NO_LIMITS);
    }
  });

  it("on any bytes, chunks, options and limits", async () => {
    const input = fc.tuple(fc.array(vector, { maxLength: 2 }), anyBytes)
      .map(([good, last]) => concat([...good.map((v) => plainPack(v)), last]));
    const maxBytes = fc.oneof(fc.constant(Infinity), fc.nat(40), fc.nat(900));
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(anyBytes, input),
        chunkSizes,
        options,
        maxBytes,
        (bytes, sizes, options, maxBytes) =>
          assertStreamsAgree(bytes, [...cut(bytes, sizes)], {
            ...options,
            maxBytes,
          }),
      ),
      seeded(500),
    );
  });

  it("while the buffer grows, moves and shrinks", async () => {
    const sizes = [10, 300_000, 5, 20_000, 20_000, 600_000, 1, 9000];
    const vectors = sizes.map((size) =>
      plainPack([size, new Uint8Array(size).fill(size)])
    );
    const bytes = concat([...vectors, Uint8Array.of(1, 9)]);
    for (const size of [1000, 70_000, bytes.length]) {
      await assertStreamsAgree(bytes, [...cut(bytes, [size])], NO_LIMITS);
    }
  });
});
