// A platform has changed the bytes, and the error names how.

import { assert, assertEquals, assertStringIncludes } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unpack, unwrap } from "../../mod.ts";
import {
  call,
  decodeBody,
  DecodeStream,
  handler,
  MEDIA_TYPE,
} from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { client, serve, service } from "../../src/service/mod.ts";
import { unpackBody, UnpackStream } from "../../src/stream/mod.ts";
import { errorOf, outcome } from "../support/results.ts";

const User = s.record({ id: s.uint, name: s.string });
const bytes = unwrap(s.encode(User, { id: 200, name: "secret".repeat(20) }));
const base64 = btoa(String.fromCharCode(...bytes));
const api = service({
  put: { input: User },
  get: { output: User },
  watch: { stream: User },
});

/** The message of each way to read a body. */
async function messagesFor(text: string) {
  const body = new TextEncoder().encode(text);
  const headers = {
    "content-type": MEDIA_TYPE,
    "content-length": `${body.length}`,
  };
  const request = () =>
    new Request("http://localhost/put", { method: "POST", headers, body });
  const replying = (type: string) => ({
    fetch: () => new Response(body, { headers: { "content-type": type } }),
  });
  const first = async (pair: UnpackStream | DecodeStream<unknown>) =>
    (await new Blob([body]).stream().pipeThrough<never>(pair as never)
      .getReader().read()).value!;
  const routes = {
    put() {},
    get: () => ({ id: 1, name: "" }),
    async *watch() {},
  };
  const results = [
    await decodeBody(User, body),
    await decodeBody(User, request()),
    await decodeBody(User, request(), { trustLength: true }),
    await unpackBody(request()),
    await call(
      { output: User },
      "http://localhost/",
      undefined,
      replying(MEDIA_TYPE),
    ),
    await client(api, "http://localhost/", replying(MEDIA_TYPE)).get(),
    await first(new UnpackStream()),
    await first(new DecodeStream(User)),
  ];
  const replies = [
    await handler({ input: User }, () => {})(request()),
    await serve(api, {}, routes)(request()),
  ];
  assertEquals(
    outcome(results[0]!),
    outcome(s.decode(User, body, { maxElements: 2 ** 18 })),
  );
  return [
    ...results.map((result) => errorOf<{ message: string }>(result).message),
    ...await Promise.all(
      replies.map(async (reply) => (await reply.json()).detail),
    ),
  ];
}

describe("the error for a body", () => {
  const changes = [
    ["base64", base64],
    ["base64", `${base64.replace(/.{60}/g, "$&\r\n")}\n`],
    ["base64", "AQAH"],
    ["JSON", JSON.stringify(bytes)],
    ["JSON", `\ufeff ${JSON.stringify([...bytes], null, 2)}`],
    ["JSON", JSON.stringify(base64)],
    ["U+FFFD", new TextDecoder().decode(bytes)],
  ] as const;
  for (const [hint, text] of changes) {
    it(`names ${hint} in ${JSON.stringify(text.slice(0, 9))}, and shows none of it`, async () => {
      for (const message of await messagesFor(text)) {
        assertStringIncludes(message, hint);
        assert(!/secret|c2Vj/.test(message), message);
      }
    });
  }

  it("has no hint for other faults", async () => {
    for (const text of ["hello", "<html>", "\x02\x00", "{\x00"]) {
      for (const message of await messagesFor(text)) {
        assert(!/; the body/.test(message), message);
      }
    }
  });

  it("does not come for a sound message that holds U+FFFD", async () =>
    assertEquals(unwrap(await unpackBody(unwrap(pack(["\ufffd"])))), [
      "\ufffd",
    ]));
});

describe("the error for input that is no bytes", () => {
  it("names the way to them", () => {
    for (const read of [unpack, (input: never) => s.decode(User, input)]) {
      const messageOf = (input: unknown) =>
        errorOf<{ message: string }>(read(input as never)).message;
      assertStringIncludes(
        messageOf(new Blob([bytes])),
        'binaryType = "arraybuffer", or use unpackBody',
      );
      assertStringIncludes(messageOf([1, 0, 7]), "Uint8Array.from");
    }
  });

  it("names it for a body and for a stream's chunk too", async () => {
    const numbers = [1, 0, 7] as never;
    const { readable, writable } = new UnpackStream();
    writable.getWriter().write(numbers).catch(() => {});
    const results = [
      await unpackBody(numbers),
      await decodeBody(User, numbers),
      (await readable.getReader().read()).value!,
    ];
    for (const result of results) {
      assertStringIncludes(
        errorOf<{ message: string }>(result).message,
        "Uint8Array.from",
      );
    }
  });
});
