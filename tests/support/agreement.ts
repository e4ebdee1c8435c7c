// Every way of decoding must give the plain decoder's answer.

import { assert, assertEquals } from "@std/assert";
import { unpack, unpackLazy, type UnpackOptions, unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  type StreamOptions,
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "../../src/stream/mod.ts";
import { plainUnpack, plainUnpackAt } from "./plain_codec.ts";
import { outcome, verdict } from "./results.ts";
import { collect, streamOf } from "./streams.ts";

export const NO_LIMITS = { maxElements: 2 ** 24, maxBytes: Infinity };

export function assertLazyAgrees(bytes: Uint8Array, options?: UnpackOptions) {
  const expected = unpack(bytes, options);
  const lazy = unpackLazy(bytes, options);
  if (!lazy.ok) return assertEquals<unknown>(lazy, expected);
  const { length, at } = lazy.value;
  const results = Array.from({ length }, (_, i) => at(i));
  assertEquals<unknown>(
    results.find(({ ok }) => !ok) ?? { ok: true, value: results.map(outcome) },
    expected,
  );
}

export async function assertStreamsAgree(
  bytes: Uint8Array,
  chunks: Uint8Array[],
  options: StreamOptions,
) {
  const expected = plainUnpack(bytes, options) as object;
  const body = await unpackBody(streamOf(chunks), options);
  if (!body.ok && body.error.kind === "trailing-bytes") {
    // A body is not read to its end just to count what trails.
    assertEquals({ ...outcome(body) as object, length: 0 }, {
      ...expected,
      length: 0,
    });
  } else assertEquals(outcome(body), expected);

  const vectors = streamOf(chunks).pipeThrough(new UnpackStream(options));
  assertEquals(
    (await collect(vectors)).map(outcome),
    plainVectors(bytes, options),
  );

  // Its maxBytes means something else, so the elements are read without one.
  const unlimited = { ...options, maxBytes: Infinity };
  const elements = await collect(
    streamOf(chunks).pipeThrough(new UnpackElementsStream(unlimited)),
  );
  const whole = unpack(bytes, options);
  if (whole.ok) return assertEquals(elements.map(outcome), whole.value);
  assertEquals(verdict(elements.pop()!), verdict(whole));
  if (whole.error.kind !== "trailing-bytes") {
    assertEquals(elements.length, whole.error.element ?? 0);
  }
}

function plainVectors(bytes: Uint8Array, options: StreamOptions): unknown[] {
  const items = [];
  for (let at = 0; at < bytes.length;) {
    const read = plainUnpackAt(bytes, at, options);
    if ("error" in read) return [...items, read.error];
    items.push(read.vector);
    at = read.end;
  }
  return items;
}

/** A schema may refuse more than `unpack` does, but never less, and never later. */
export function assertSchemaAgrees(
  schema: s.Schema<unknown, unknown>,
  bytes: Uint8Array,
) {
  const plain = unpack(bytes);
  const typed = s.decode(schema, bytes);
  if (!typed.ok) {
    // Anything thrown inside would show as invalid-input.
    assert(typed.error.kind !== "invalid-input", typed.error.message);
    assert(
      typed.error.offset <= (plain.ok ? bytes.length : plain.error.offset),
    );
    if (plain.ok) assert(!s.fromVector(schema, plain.value).ok);
    return;
  }
  assertEquals(unwrap(s.fromVector(schema, unwrap(plain))), typed.value);
  assertEquals(
    unwrap(s.decode(schema, unwrap(s.encode(schema, typed.value)))),
    typed.value,
  );
}
