// Every way of decoding must give the plain decoder's answer.

import { childrenOf, hasSpread, nodeOf } from "../../src/schema/node.ts";
import { inspect } from "node:util";
import { compile } from "../../src/compile/mod.ts";
import { assert, assertEquals } from "@std/assert";
import { concat } from "@std/bytes";
import { decodeBody, DecodeStream } from "../../src/edge/mod.ts";
import {
  type Result,
  unpack,
  unpackLazy,
  type UnpackOptions,
  unwrap,
} from "../../mod.ts";
import {
  compare,
  describe,
  type Description,
  fromDescription,
  fromJson,
  toJson,
} from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import {
  type StreamOptions,
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "../../src/stream/mod.ts";
import { plainPack, plainUnpack, plainUnpackAt } from "./plain_codec.ts";
import { errorOf, outcome, verdict } from "./results.ts";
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

/** `decodeAt` keeps `truncated` for a cut that more bytes could mend. */
const kindOfPrefix = ({ kind, message }: s.SchemaDecodeError) =>
  message.includes("is cut inside a whole element") ? "truncated" : kind;

/** A schema may refuse more than `unpack` does, but never less, and never later. */
export function assertSchemaAgrees(
  schema: s.Schema<unknown, unknown>,
  bytes: Uint8Array,
  options: s.DecodeOptions = {},
) {
  // Neither a byteString nor skipped text is checked, and no vector can hold such a string.
  const strict = unpack(bytes, { ...options, invalidUtf8: "error" });
  const hasRawText = !strict.ok && strict.error.kind === "invalid-utf8";
  const plain = hasRawText
    ? unpack(bytes, { ...options, invalidUtf8: "bytes" })
    : strict;
  const typed = s.decode(schema, bytes, options);
  const prefix = s.decodeAt(
    schema,
    concat([Uint8Array.of(0xff), bytes]),
    1,
    options,
  );
  if (!typed.ok) {
    const { kind, offset, path, message } = typed.error;
    // Anything thrown inside would show as invalid-input.
    assert(kind !== "invalid-input", message);
    assert(offset <= (plain.ok ? bytes.length : plain.error.offset));
    if (plain.ok && !hasRawText) {
      assert(
        !s.fromVector(schema, plain.value, options).ok || options.canonical,
      );
    }
    if (kind === "trailing-bytes" && path.length === 0) return;
    const other = errorOf(prefix);
    return assertEquals([kindOfPrefix(other), other.offset - 1, other.path], [
      kind,
      offset,
      path,
    ]);
  }
  assertEquals(unwrap(prefix), { value: typed.value, end: bytes.length + 1 });
  // What is kept has the bytes that it had, padded or not.
  const known = { ...options, keepUnknown: false };
  const value = unwrap(s.decode(schema, bytes, known));
  // Bad text shows in no string of the value.
  assertEquals(
    unwrap(
      hasRawText
        ? s.decode(schema, bytes, { ...known, invalidUtf8: "replace" })
        : s.fromVector(schema, unwrap(plain), known),
    ),
    value,
  );
  assertEquals(
    unwrap(s.decode(schema, unwrap(s.encode(schema, value)))),
    value,
  );
  const again = s.encode(schema, typed.value);
  if (!again.ok) {
    return assert(again.error.message.includes("may be positions"));
  }
  assertEquals(unwrap(s.decode(schema, again.value)), typed.value);
}

/** A compiled schema gives the same values, bytes and errors, to the word. */
export function assertCompiledAgrees(
  schema: s.Schema<unknown, unknown>,
  bytes: Uint8Array,
  options?: s.DecodeOptions,
) {
  const compiled = compile(schema);
  // Faulty generated code would make `compile` give the plain schema back.
  const node = nodeOf(schema, "schema");
  assert(
    compiled !== schema || node.kind === "set" || node.kind === "coded" ||
      hasSpread(node) || childrenOf(node).length === 0,
  );
  const expected = s.decode(schema, bytes, options);
  const actual = s.decode(compiled, bytes, options);
  assertEquals(actual, expected);
  assertEquals(s.decode(compiled, bytes, options ?? {}), expected);
  const inPlain = plainPack([bytes, bytes]);
  assertEquals(
    s.decode(s.array(compiled), inPlain, options),
    s.decode(s.array(schema), inPlain, options),
  );
  // Equality does not see the order of keys.
  assertEquals(inspect(actual, { depth: 9 }), inspect(expected, { depth: 9 }));
  const followed = concat([bytes, bytes.subarray(1), new Uint8Array(64)]);
  assertEquals(
    s.decodeAt(compiled, followed, 0, options),
    s.decodeAt(schema, followed, 0, options),
  );
  if (expected.ok) {
    assertEquals(
      s.encode(compiled, expected.value),
      s.encode(schema, expected.value),
    );
  }
}

/** Any JSON gives a value that can be written, or an error of the JSON's own. */
export function assertJsonIsJudged(
  schema: s.Schema<unknown, unknown>,
  json: unknown,
) {
  const result = fromJson(schema, json);
  assertEquals(fromJson(compile(schema), json), result);
  if (result.ok) assert(toJson(schema, result.value).ok);
  else {assert(
      result.error.kind !== "invalid-input" && !("offset" in result.error),
      result.error.message,
    );}
}

/** Any JSON is refused, or gives schemas that work and describe themselves alike. */
export function assertDescriptionIsJudged(json: unknown, bytes: Uint8Array) {
  const rebuilt = fromDescription(json);
  if (!rebuilt.ok) {
    return assert(
      !/undefined \(reading|not a function|call stack/.test(
        rebuilt.error.message,
      ),
      rebuilt.error.message,
    );
  }
  assertEquals(
    compare(json as Description, describe(rebuilt.value)).filter((
      { severity },
    ) => severity !== "safe"),
    [],
  );
  for (const schema of Object.values(rebuilt.value)) {
    assertSchemaAgrees(schema, bytes);
  }
}

/** What both `decodeBody` and `decode` promise to agree on. */
const gist = (
  result: Result<unknown, { kind: string; offset?: number; path?: unknown }>,
) =>
  result.ok
    ? result
    : [result.error.kind, result.error.offset, result.error.path];

export async function assertEdgeAgrees(
  schema: s.Schema<unknown, unknown>,
  chunks: Uint8Array[],
  options: s.DecodeOptions,
  maxBytes: number,
) {
  const bytes = concat(chunks);
  // The default depends on the entry point.
  options = {
    ...options,
    keepUnknown: !options.exact && bytes.length % 2 === 0,
  };
  const expected = s.decode(schema, bytes, options);
  const unlimited = { ...options, maxBytes: Infinity };
  assertEquals(
    gist(await decodeBody(schema, streamOf(chunks), unlimited)),
    gist(expected),
  );

  const messages: unknown[] = [];
  for (let at = 0; at < bytes.length;) {
    const read = s.decodeAt(schema, bytes, at, options);
    messages.push(
      read.ok
        ? { ok: true, value: read.value.value }
        : [kindOfPrefix(read.error), read.error.offset, read.error.path],
    );
    at = read.ok ? read.value.end : Infinity;
  }
  assertEquals(
    (await collect(
      streamOf(chunks).pipeThrough(new DecodeStream(schema, unlimited)),
    )).map(gist),
    messages,
  );

  // `decode` has no maxBytes, which may only put its own error before a later one.
  const limited = await decodeBody(schema, streamOf(chunks), {
    ...options,
    maxBytes,
  });
  assertEquals(
    gist(limited),
    gist(await decodeBody(schema, bytes, { ...options, maxBytes })),
  );
  if (limited.ok) assert(bytes.length <= maxBytes);
  if (
    limited.ok ||
    !("limit" in limited.error && limited.error.limit === "maxBytes")
  ) {
    assertEquals(gist(limited), gist(expected));
  } else assert(bytes.length > maxBytes || !expected.ok);
}
