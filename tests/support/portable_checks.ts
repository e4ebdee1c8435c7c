// The conformance cases with no test framework, for workerd and browsers.

import { compile } from "../../src/compile/mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { pack, packInto, unpack, unpackLazy, unwrap } from "../../mod.ts";
import {
  PackStream,
  unpackBody,
  UnpackElementsStream,
  UnpackStream,
} from "../../src/stream/mod.ts";
import { decodeVarint, encodeVarint } from "../../src/vector/varint.ts";
import { invalid, nonCanonical, valid, varints } from "./conformance.ts";
import { toHex } from "./hex.ts";
import { boom, verdict } from "./results.ts";
import {
  collect,
  cut,
  endless,
  settle,
  spySource,
  streamOf,
} from "./streams.ts";

export interface Report {
  passed: number;
  failures: string[];
  /** Whether `compile` could generate code at start-up, and later. */
  generates?: boolean[];
}

const show = (value: unknown) =>
  JSON.stringify(
    value,
    (_, item) =>
      typeof item === "bigint"
        ? { uint: `${item}` }
        : item instanceof Uint8Array
        ? { hex: toHex(item) }
        : item?.kind
        ? [item.kind, item.offset, item.element]
        : item,
  );

const memories: Record<string, (size: number) => ArrayBufferLike> = {
  plain: (size) => new ArrayBuffer(size),
  resizable: (size) => new ArrayBuffer(size, { maxByteLength: size + 9 }),
  shared: (size) => new SharedArrayBuffer(size),
};

const Note = s.record({ id: s.uint, text: s.string, tags: s.array(s.string) });
const compiledAtStart = compile(Note);

export async function runPortableChecks(): Promise<Report> {
  const report: Report = { passed: 0, failures: [] };
  function check(name: string, actual: unknown, expected: unknown) {
    if (show(actual) === show(expected)) report.passed++;
    else report.failures.push(`${name}: ${show(actual)}`);
  }

  for (const { value, bytes } of varints) {
    check(`encode ${value}`, unwrap(encodeVarint(value)), bytes);
    check(`decode ${value}`, unwrap(decodeVarint(bytes)).value, value);
  }

  const batch = Array(200).fill("né €😀");
  const written = [...valid, {
    name: "batch",
    vector: batch,
    bytes: unwrap(pack(batch)),
  }];
  for (const { name, bytes, vector } of written) {
    check(`pack ${name}`, unwrap(pack(vector)), bytes);
    check(
      `lazy ${name}`,
      vector.map((_, i) => verdict(unwrap(unpackLazy(bytes)).at(i))),
      vector,
    );
    const elements = new Response(bytes).body!.pipeThrough(
      new UnpackElementsStream(),
    );
    check(`elements ${name}`, (await collect(elements)).map(verdict), vector);
    for (const [memory, allocate] of Object.entries(memories)) {
      const target = new Uint8Array(allocate(bytes.length));
      packInto(vector, target);
      check(`packInto ${memory} ${name}`, target, bytes);
    }
  }

  const limits = { maxElements: 2 ** 24, maxBytes: Infinity };
  for (const each of [...written, ...nonCanonical, ...invalid]) {
    const { name, bytes } = each;
    const expected = "error" in each ? each.error : each.vector;
    const body = await unpackBody(streamOf(cut(bytes, [3])), limits);
    check(`body ${name}`, verdict(body), expected);
    // Firefox's Request has no `body`.
    const request = new Request("http://localhost/", {
      method: "POST",
      body: bytes,
    });
    check(
      `request ${name}`,
      verdict(await unpackBody(request, limits)),
      expected,
    );
    for (const [memory, allocate] of Object.entries(memories)) {
      const input = new Uint8Array(allocate(bytes.length));
      input.set(bytes);
      check(`unpack ${memory} ${name}`, verdict(unpack(input)), expected);
    }
  }

  const note = {
    id: 300,
    text: "a line of plain text that is cut from a window",
    tags: ["né", "b"],
  };
  for (const schema of [compiledAtStart, compile(s.extend(Note, {}))]) {
    const bytes = unwrap(s.encode(schema, note));
    for (const [memory, allocate] of Object.entries(memories)) {
      const input = new Uint8Array(allocate(bytes.length));
      input.set(bytes);
      // Enough for the codec to be warm, and to use Buffer where there is one.
      const notes = Array.from(
        { length: 120 },
        () => verdict(s.decode(schema, input)),
      );
      check(`compiled ${memory}`, notes, notes.map(() => note));
    }
    check(
      "compiled JSON",
      verdict(fromJson(schema, unwrap(toJson(schema, note)))),
      note,
    );
  }
  const Later = s.record({ id: s.uint });
  report.generates = [compiledAtStart !== Note, compile(Later) !== Later];

  const vectors = valid.map(({ vector }) => vector);
  const piped = (streamOf(vectors) as ReadableStream)
    .pipeThrough(new PackStream()).pipeThrough(new UnpackStream());
  check(
    "PackStream to UnpackStream",
    (await collect(piped)).map(verdict),
    vectors,
  );
  const source = spySource(endless(Uint8Array.of(0, 1, 9), Uint8Array.of(0)));
  const faulty = await collect(source.stream.pipeThrough(new UnpackStream()));
  check("a fault ends the stream", faulty.map(verdict), [
    [],
    { kind: "unknown-index", offset: 2, element: 0 },
  ]);
  await source.cancelled;

  const seen: unknown[] = [];
  const failing = streamOf(function* () {
    yield new Uint8Array(1000);
    boom();
  }()).pipeThrough(new UnpackStream());
  await settle();
  try {
    for await (const result of failing) seen.push(result);
  } catch (thrown) {
    seen.push((thrown as Error).message);
  }
  check("good vectors precede a failure", [seen.length, seen.at(-1)], [
    1001,
    "boom",
  ]);
  return report;
}
