import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unpack, unpackAt, unpackLazy } from "@nir3x/variantvector";
import * as s from "@nir3x/variantvector/schema";
import {
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "@nir3x/variantvector/stream";
import { decodeVarint } from "@nir3x/variantvector/varint";
import { fromHex } from "../support/hex.ts";
import { errorOf } from "../support/results.ts";
import { collect, streamOf } from "../support/streams.ts";

const asJson = (value: unknown) => JSON.parse(JSON.stringify(value));

describe("an error in JSON", () => {
  it("has decimal strings for its bigints, from every decoder", async () => {
    const cases = [
      ["01 03", "index", 3n],
      ["01 02 ffffffffffffffffff", "value", 2n ** 64n - 1n],
    ] as const;
    for (const [hex, field, expected] of cases) {
      const bytes = fromHex(hex);
      for (
        const result of [
          unpack(bytes),
          unpackAt(bytes, 0),
          unpackLazy(bytes),
          s.decode(s.bytes, bytes),
          await unpackBody(new Blob([bytes])),
          ...await collect(streamOf([bytes]).pipeThrough(new UnpackStream())),
          ...await collect(
            streamOf([bytes]).pipeThrough(new UnpackElementsStream()),
          ),
        ]
      ) {
        const error = errorOf<Record<string, unknown>>(result as never);
        assertEquals(error[field], expected);
        assertEquals(asJson(result).error, {
          ...error,
          [field]: `${expected}`,
        });
        assertEquals(await Response.json(error).json(), asJson(error));
        assertEquals(structuredClone(error), error);
      }
    }
    const large = decodeVarint(fromHex("fe20000000000000"), 0, {
      integers: "number",
    });
    assertEquals(asJson(large).error.value, "9007199254740992");
  });

  it("has text for a cause that JSON cannot hold", async () => {
    const cause = Object.assign(new Error("reset"), { id: 1n, self: {} });
    cause.self = cause;
    const source = new ReadableStream({ pull: (c) => c.error(cause) });
    assertEquals(asJson(await unpackBody(source)).error.cause, "Error: reset");
  });
});
