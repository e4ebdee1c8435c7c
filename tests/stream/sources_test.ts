import { assert, assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { Buffer } from "node:buffer";
import { getEventListeners, once } from "node:events";
import { createServer, request as nodeRequest } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import nodeFetch from "node-fetch";
import { unwrap } from "@nir3x/variantvector";
import {
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "@nir3x/variantvector/stream";
import { fromHex } from "../support/hex.ts";
import { plainPack } from "../support/plain_codec.ts";
import { errorOf } from "../support/results.ts";
import { cut, settle } from "../support/streams.ts";

const bytes = plainPack([1n, "Hello"]);
const never = () => new Promise<never>(() => {});

async function* chunksOf(bytes: Uint8Array) {
  yield* cut(bytes, [3]);
}

/** As React Native's fetch makes it. */
const withoutBody = (arrayBuffer: () => Promise<ArrayBuffer>, length = "") => ({
  bodyUsed: false,
  headers: new Headers({ "content-length": length }),
  arrayBuffer,
});

describe("sources of a body", () => {
  it("include bytes, async iterables and messages with no stream", async () => {
    for (
      const source of [
        bytes,
        bytes.buffer,
        Buffer.from(bytes),
        chunksOf(bytes),
        Readable.from(cut(bytes, [1])),
        withoutBody(() => Promise.resolve(bytes.buffer)),
        { ...withoutBody(never), body: chunksOf(bytes) },
      ]
    ) assertEquals(unwrap(await unpackBody(source)), [1n, "Hello"]);
  });

  it("keep to maxBytes with no stream", async () => {
    for (
      const source of [
        bytes,
        withoutBody(never, "10"),
        withoutBody(() => Promise.resolve(bytes.buffer), "1"),
      ]
    ) {
      assertEquals(
        errorOf(await unpackBody(source, { maxBytes: 9 })).kind,
        "limit-exceeded",
      );
    }
  });

  it("are closed after a fault, and refused once used", async () => {
    const source = Readable.from([fromHex("01 09"), bytes]);
    assertEquals(errorOf(await unpackBody(source)).kind, "unknown-index");
    assert(source.destroyed);
    const used = Readable.from([bytes]);
    await unpackBody(used);
    assertEquals(errorOf(await unpackBody(used)).kind, "invalid-input");
  });
});

describe("a signal", () => {
  it("ends the wait for any source, with its reason", async () => {
    for (
      const source of [
        new ReadableStream({ pull: never, cancel: never }),
        new Readable({ read() {} }),
        { [Symbol.asyncIterator]: () => ({ next: never, return: never }) },
        withoutBody(never),
      ]
    ) {
      const controller = new AbortController();
      const reading = unpackBody(source, { signal: controller.signal });
      await settle();
      controller.abort("too slow");
      assertEquals(errorOf(await reading), {
        kind: "read-failed",
        cause: "too slow",
        message: "Cannot read the body: too slow",
      });
    }
  });

  it("counts when it has aborted already, and is let go when it never does", async () => {
    assertEquals(
      errorOf(await unpackBody(bytes, { signal: AbortSignal.abort() })).kind,
      "read-failed",
    );
    const { signal } = new AbortController();
    assert((await unpackBody(bytes, { signal })).ok);
    assertEquals(getEventListeners(signal, "abort"), []);
    assertEquals(
      errorOf(await unpackBody(bytes, { signal: 5 as never })).kind,
      "invalid-input",
    );
  });

  it("fails a stream after its good items, and cancels the source", async () => {
    for (const Decoder of [UnpackStream, UnpackElementsStream]) {
      const controller = new AbortController();
      let isCancelled = false;
      const source = new ReadableStream({
        start: (source) => source.enqueue(fromHex("01 00 07")),
        cancel: () => void (isCancelled = true),
      });
      const reader = source.pipeThrough<{ ok: boolean }>(
        new Decoder({ signal: controller.signal }),
      ).getReader();
      await settle();
      controller.abort(new Error("too slow"));
      assert((await reader.read()).value!.ok);
      await assertRejects(() => reader.read(), Error, "too slow");
      await settle();
      assert(isCancelled);
    }
  });
});

describe("a Content-Length", () => {
  it("counts only when it is that of the bytes to be read", async () => {
    const noise = crypto.getRandomValues(new Uint8Array(1020));
    const zipped = gzipSync(plainPack([noise]));
    const server = createServer(({ url }, response) =>
      response.writeHead(url === "/cached" ? 304 : 200, {
        "content-length": zipped.length,
        ...url === "/zipped" && { "content-encoding": "gzip" },
        "connection": "close",
      }).end(zipped)
    ).listen(0, "127.0.0.1").unref();
    await once(server, "listening");
    const root = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const limit = { maxBytes: 1024 };
    assert(zipped.length > limit.maxBytes);
    const viaHttp = async (url: string, init?: object) =>
      (await once(nodeRequest(url, init ?? {}).end(), "response"))[0];
    try {
      for (const get of [fetch, nodeFetch, viaHttp]) {
        const read = async (path: string, method = "GET") =>
          unpackBody(await get(root + path, { method }), limit);
        if (get !== viaHttp) {
          assertEquals(unwrap(await read("/zipped")), [noise]);
        }
        assertEquals(errorOf(await read("/plain")).kind, "limit-exceeded");
        assertEquals(errorOf(await read("/plain", "HEAD")).kind, "truncated");
        assertEquals(errorOf(await read("/cached")).kind, "truncated");
      }
    } finally {
      server.close();
    }
  });
});
