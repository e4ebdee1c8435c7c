// Whose memory a value is in, and what happens when the input goes.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unpack, unpackAt, unpackLazy, unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { decodeBody, DecodeStream } from "../../src/edge/mod.ts";
import { fromJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { unpackBody, UnpackStream } from "../../src/stream/mod.ts";
import { fromHex } from "../support/hex.ts";
import { detached, errorOf } from "../support/results.ts";
import { collect, streamOf } from "../support/streams.ts";

describe("a byte value", () => {
  it("has a buffer of its own, from every decoder", async () => {
    const value = new Uint8Array(600).fill(7);
    const input = unwrap(pack([value, value]));
    const Two = s.tuple([s.bytes, s.variant]);
    const vectors = [
      unwrap(unpack(input)),
      unwrap(unpackAt(input, 0)).vector,
      [unwrap(unwrap(unpackLazy(input)).at(1))],
      unwrap(await unpackBody(input)),
      unwrap(
        (await collect(streamOf([input]).pipeThrough(new UnpackStream())))[0]!,
      ),
      unwrap(s.decode(Two, input)),
      unwrap(s.decode(compile(Two), input)),
      unwrap(await decodeBody(Two, input)),
      unwrap(
        (await collect(streamOf([input]).pipeThrough(new DecodeStream(Two))))[
          0
        ]!,
      ),
      unwrap(s.toVector(Two, [value, value])),
      (Two["~standard"].validate([value, value]) as { value: unknown[] }).value,
      unwrap(fromJson(s.array(s.bytes), [btoa("\x07".repeat(600))])),
    ];
    input.fill(0);
    for (const bytes of vectors.flat() as Uint8Array[]) {
      assertEquals(new Uint8Array(bytes.buffer), value);
    }
  });

  it("goes into a Response as it is", async () => {
    const { body } = unwrap(
      s.fromVector(s.record({ body: s.bytes }), [fromHex("61")]),
    );
    const [element] = unwrap(unpack(fromHex("01 020162")));
    assertEquals(await new Response(body).text(), "a");
    assertEquals(
      typeof element === "object" && await new Response(element).text(),
      "b",
    );
  });
});

describe("a hook that detaches the input", () => {
  it("gives invalid-input, whatever is read next", () => {
    for (
      const next of [
        s.uint,
        s.string,
        s.bytes,
        s.optional(s.uint),
        s.array(s.uint),
        s.float("bits"),
      ]
    ) {
      let input = new Uint8Array(0);
      const Pair = s.record({
        first: s.refine(s.uint, () => Boolean(detached(input))),
        next,
      });
      for (const schema of [Pair, compile(Pair)]) {
        for (const options of [undefined, {}]) {
          input = unwrap(pack([1, 2]));
          assertEquals(
            errorOf(s.decode(schema, input, options)).kind,
            "invalid-input",
          );
        }
      }
    }
  });
});
