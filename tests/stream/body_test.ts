import { assert, assertEquals, assertLess } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { unpackBody } from "../../src/stream/mod.ts";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { boom, errorOf, outcome, verdict } from "../support/results.ts";
import { endless, spySource, streamOf } from "../support/streams.ts";

const bytes = plainPack([1n, "Hello"]);
const withLength = (body: ReadableStream, length: string) =>
  new Response(body, { headers: { "content-length": length } });

describe("unpackBody", () => {
  it("reads a Request, a Response, a Blob and a stream", async () => {
    for (
      const source of [
        new Request("http://localhost/", { method: "POST", body: bytes }),
        new Response(bytes),
        new Blob([bytes]),
        streamOf([fromHex(""), bytes, fromHex("")]),
      ]
    ) assertEquals(unwrap(await unpackBody(source)), [1n, "Hello"]);
  });

  it("takes a missing body as an empty one", async () => {
    assertEquals(verdict(await unpackBody(new Response(null))), {
      kind: "truncated",
      offset: 0,
    });
  });

  it("refuses a size above a default limit as soon as it is declared", async () => {
    const cases = [
      ["01 02 e0800000", {
        offset: 2,
        element: 0,
        limit: "maxBytes",
        max: 8 << 20,
      }],
      ["c40001", { offset: 0, limit: "maxElements", max: 2 ** 18 }],
    ] as const;
    for (const [header, error] of cases) {
      const source = spySource(endless(fromHex(header), fromHex("00")));
      assertEquals(outcome(await unpackBody(source.stream)), {
        kind: "limit-exceeded",
        ...error,
      });
      await source.cancelled;
      assertEquals(source.pulls, 1);
    }
  });

  it("accepts a body of exactly maxBytes", async () => {
    assert(
      (await unpackBody(new Blob([bytes]), { maxBytes: bytes.length })).ok,
    );
    assertEquals(
      errorOf(await unpackBody(new Blob([bytes]), { maxBytes: 9 })).message,
      "Cannot unpack element 1: varint at offset 4 takes the size to 10 bytes, above maxBytes (9)",
    );
  });

  it("stops an endless body", async () => {
    for (
      const [first, kind] of [["c40000", "limit-exceeded"], [
        "00",
        "trailing-bytes",
      ]]
    ) {
      const source = spySource(endless(fromHex(first!), new Uint8Array(100)));
      assertEquals(
        errorOf(await unpackBody(source.stream, { maxBytes: 1000 })).kind,
        kind,
      );
      await source.cancelled;
      assertLess(source.pulls, 13);
    }
  });

  it("refuses a large Content-Length without reading", async () => {
    const source = spySource([bytes]);
    const result = await unpackBody(withLength(source.stream, "101"), {
      maxBytes: 100,
    });
    assertEquals(outcome(result), {
      kind: "limit-exceeded",
      offset: 0,
      limit: "maxBytes",
      max: 100,
    });
    await source.cancelled;
    assertEquals(source.pulls, 0);
  });

  it("does not trust a small or senseless Content-Length", async () => {
    for (const length of ["1", "99", "-5", "many"]) {
      assert((await unpackBody(withLength(streamOf([bytes]), length))).ok);
      const tooLarge = await unpackBody(
        withLength(streamOf([plainPack(["x".repeat(200)])]), length),
        { maxBytes: 100 },
      );
      assertEquals(verdict(tooLarge), {
        kind: "limit-exceeded",
        offset: 2,
        element: 0,
      });
    }
  });

  it("reports a source that fails halfway", async () => {
    const cause = new Error("connection reset");
    const source = streamOf(function* () {
      yield bytes.slice(0, 4);
      throw cause;
    }());
    assertEquals(errorOf(await unpackBody(source)), {
      kind: "read-failed",
      cause,
      message: "Cannot read the body: Error: connection reset",
    });
  });

  it("answers though the source's cancel hangs or fails", async () => {
    for (const cancel of [() => new Promise<void>(() => {}), boom]) {
      const source = new ReadableStream({
        start: (c) => c.enqueue(fromHex("01 09")),
        cancel,
      });
      assertEquals(errorOf(await unpackBody(source)).kind, "unknown-index");
    }
  });

  it("refuses used, locked and wrong sources, and wrong options", async () => {
    const used = new Response(bytes);
    await used.arrayBuffer();
    const locked = new Response(bytes);
    locked.body!.getReader();
    const hostile = Object.defineProperty({}, "bodyUsed", { get: boom });
    for (
      const source of [
        used,
        locked,
        locked.body,
        null,
        "text",
        hostile,
        streamOf(["text"]),
      ]
    ) {
      assertEquals(outcome(await unpackBody(source as never)), {
        kind: "invalid-input",
        offset: 0,
      });
    }
    const throwing = Object.defineProperty({}, "maxBytes", { get: boom });
    for (const options of [{ maxBytes: -1 }, { copy: 1 }, throwing]) {
      const response = new Response(bytes);
      assertEquals(
        errorOf(await unpackBody(response, options as never)).kind,
        "invalid-input",
      );
      assertEquals(response.bodyUsed, false);
    }
  });
});

describe("a body that was read", () => {
  it("is unlocked, so that it can still be cancelled", async () => {
    const response = new Response(Uint8Array.of(0));
    assertEquals((await unpackBody(response)).ok, true);
    assertEquals(response.body!.locked, false);
  });
});
