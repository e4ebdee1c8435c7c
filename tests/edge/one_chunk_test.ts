// A body that comes as one chunk is read where it lies, or in one call under trustLength.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { pack, unwrap } from "../../mod.ts";
import { decodeBody } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { unpackBody } from "../../src/stream/mod.ts";
import { errorOf, outcome } from "../support/results.ts";

const File = s.record({ name: s.string, data: s.bytes });
const file = { name: "a", data: Uint8Array.of(1, 2) };
const bytes = unwrap(s.encode(File, file));

/** Like Node's request, but it wipes each chunk as soon as the next is asked for. */
const reusing = (length: number | undefined, ...chunks: Uint8Array[]) => ({
  headers: { "content-length": length },
  async *[Symbol.asyncIterator]() {
    for (const chunk of chunks.map((each) => each.slice())) {
      yield chunk;
      chunk.fill(0xee);
    }
  },
});

const post = (body: BodyInit, length: number | string, more = {}) =>
  new Request("http://localhost/", {
    method: "POST",
    body,
    headers: { "content-length": `${length}`, ...more },
    duplex: "half",
  } as RequestInit);

describe("a first chunk", () => {
  it("shares no memory with a value", async () => {
    for (const length of [bytes.length, undefined]) {
      assertEquals(
        unwrap(await decodeBody(File, reusing(length, bytes))),
        file,
      );
      assertEquals(unwrap(await unpackBody(reusing(length, bytes))), [
        "a",
        file.data,
      ]);
    }
    const invalid = reusing(4, Uint8Array.of(1, 1, 1, 0xff));
    assertEquals(unwrap(await unpackBody(invalid, { invalidUtf8: "bytes" })), [
      Uint8Array.of(0xff),
    ]);
  });

  it("gives what decode would, whatever length was declared and whatever follows", async () => {
    for (
      const body of [
        bytes,
        Uint8Array.of(...bytes, 9),
        bytes.slice(0, -1),
        unwrap(pack([1, 2])),
      ]
    ) {
      for (let cut = 0; cut <= body.length; cut++) {
        for (const length of [cut, body.length, undefined]) {
          const source = reusing(length, body.slice(0, cut), body.slice(cut));
          assertEquals(
            outcome(await decodeBody(File, source)),
            outcome(s.decode(File, body)),
          );
        }
      }
    }
  });

  it("runs each hook once, for good and for refused values", async () => {
    for (const verdict of [true, false]) {
      for (
        const [length, cut] of [
          [bytes.length, bytes.length],
          [bytes.length, 5],
          [undefined, 5],
        ]
      ) {
        let runs = 0;
        const Checked = s.record({
          name: s.refine(s.string, () => ++runs > 0 && verdict),
          data: s.bytes,
        });
        const { ok } = await decodeBody(
          Checked,
          reusing(length, bytes.slice(0, cut), bytes.slice(cut)),
        );
        assertEquals([ok, runs], [verdict, 1]);
      }
    }
  });
});

describe("trustLength", () => {
  const readers = [
    unpackBody,
    (source: Request, options: object) => decodeBody(File, source, options),
  ];
  const trusting = { trustLength: true };

  it("spares asking for the stream, only when it is set and the length is plain and small", async () => {
    const cases = [
      [post(bytes, bytes.length), trusting, false],
      [post(bytes, bytes.length), {}, true],
      [post(bytes, 2 ** 20 + 1), trusting, true],
      [
        post(bytes, bytes.length, { "content-encoding": "gzip" }),
        trusting,
        true,
      ],
    ] as const;
    for (const read of readers) {
      for (const [original, options, asksForStream] of cases) {
        const request = original.clone();
        let hasAsked = false;
        const watched = {
          method: "POST",
          bodyUsed: false,
          headers: request.headers,
          arrayBuffer: () => request.arrayBuffer(),
          get body() {
            return hasAsked = true, request.body;
          },
        };
        assert((await read(watched as never, options)).ok);
        assertEquals(hasAsked, asksForStream);
      }
    }
  });

  it("leaves limits, signals and errors as they are", async () => {
    for (const read of readers) {
      const kindOf = async (request: Request, options = {}) =>
        errorOf<{ kind: string }>(
          await read(request, { ...trusting, ...options }),
        ).kind;
      const used = post(bytes, bytes.length);
      await used.arrayBuffer();
      const leaving = new AbortController();
      setTimeout(() => leaving.abort());
      assertEquals([
        await kindOf(post(new ReadableStream(), 3), { signal: leaving.signal }),
        await kindOf(post(bytes, 3), { maxBytes: 4 }),
        await kindOf(post(bytes.slice(0, 5), 5)),
        await kindOf(used),
        await kindOf(post(bytes, bytes.length), { trustLength: "yes" }),
      ], [
        "read-failed",
        "limit-exceeded",
        "truncated",
        "invalid-input",
        "invalid-input",
      ]);
    }
  });
});
