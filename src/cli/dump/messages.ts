// The rows of a dump with a schema: one for each value. It holds one message at a time.

import { type Result, success, unwrap } from "../../core/result.ts";
import { messageReader } from "../../edge/decode_body.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";
import { toJson } from "../../json/to_json.ts";
import {
  type Core,
  isVector,
  slotOf,
  type VectorCore,
} from "../../reflect/slot.ts";
import { readChoice, readCode, showCode } from "../../schema/codes.ts";
import { Decoding, FAILED } from "../../schema/decoding.ts";
import { formatPath, type SchemaDecodeError } from "../../schema/errors.ts";
import { recordOfCase } from "../../schema/kinds/coded.ts";
import { readMarker } from "../../schema/kinds/optional.ts";
import { string } from "../../schema/kinds/string.ts";
import { variant } from "../../schema/kinds/variant.ts";
import {
  absentIndexOf,
  childrenOf,
  isSpread,
  type Member,
  type Node,
  type NodeOf,
  nodeOf,
  nullIndexOf,
  type SpreadSteps,
} from "../../schema/node.ts";
import { sizeOfSpread } from "../../schema/table/read_spread.ts";
import { copied, type Framing, readScanned } from "../../stream/framing.ts";
import { Reader } from "../../wire/reader.ts";
import { skipElement } from "../../wire/skip_element.ts";
import { escapeControls, quote, shorten } from "../escape.ts";
import { jsonText } from "../forms/json_line.ts";
import type { NamedSchema } from "../source.ts";
import { type DumpRow, faultyRow, indent, rowOf } from "./columns.ts";

/** Gives the rows of each message, numbered from `first`. A failure follows the rows that show it. */
export function messageRows(
  { name, schema }: NamedSchema,
  first = 0,
): Framing<Iterable<DumpRow>, SchemaDecodeError> {
  const read = messageReader(schema);
  return (scanner) => {
    let count = first;
    let failure: Result<never, SchemaDecodeError> | undefined;
    return () => {
      if (
        failure || scanner.isIdle && (count > first || !scanner.ended) ||
        !scanner.vector()
      ) return failure;
      let bytes!: Reader;
      const result = readScanned(scanner, (frame) => {
        bytes = new Reader(frame.source, {
          ...frame.settings,
          maxDepth: Infinity,
          extras: "skip",
        });
        bytes.origin = frame.origin;
        return read(frame);
      }, copied);
      if (!result.ok) failure = result;
      const walk = new Walk(bytes, result.ok ? undefined : result.error);
      return success(
        walk.message(
          nodeOf(schema, "schema"),
          `message ${count++}, ${escapeControls(shorten(name))}`,
        ),
      );
    };
  };
}

function step(...path: (string | number)[]): string {
  return escapeControls(formatPath(path));
}

/** Each step returns false once it has come to the fault. */
type Rows = Generator<DumpRow, boolean>;

/** Goes through a message whose verdict is known, without running any hook. */
class Walk {
  readonly #decoding: Decoding;
  readonly #reader: Reader;
  readonly #error: SchemaDecodeError | undefined;
  /** Where the bytes that have no row yet start. */
  #shown = 0;

  constructor(reader: Reader, error: SchemaDecodeError | undefined) {
    this.#decoding = new Decoding(reader);
    this.#reader = reader;
    this.#error = error;
  }

  *message(node: Node, label: string): Generator<DumpRow> {
    if (node.layout().form === "vector") yield* this.#element(node, label);
    else {yield* this.#vector(label, (count) =>
        this.#elements(count, () => [node, "value"]));}
    if (!this.#error) return;
    const reader = this.#reader;
    const { offset, path } = this.#error;
    const place = `${indent(path.length)}${
      escapeControls(formatPath(path)) || "the message"
    }`;
    const start = offset - reader.origin;
    if (this.#shown < start) yield rowOf(reader, this.#shown, start, place);
    yield faultyRow(reader, reader.source.length, this.#error, `${place}: `);
  }

  *#element(node: Node | undefined, label: string): Rows {
    const reader = this.#reader;
    const slot = node && slotOf(node);
    if (!slot || slot.isRetired) {
      return skipElement(reader) >= 0 &&
        (yield* this.#row(
          `${label}: ${slot ? "retired" : "not in the schema"}, skipped`,
        ));
    }
    const { core, optional, isNullable } = slot;
    const layout = core.layout();
    if (isNullable && readMarker(reader, nullIndexOf(layout)) === true) {
      return yield* this.#row(`${label}: null`);
    }
    if (
      (optional || isNullable) &&
      readMarker(reader, absentIndexOf(layout)) === true
    ) {
      const fallback = optional?.fallback &&
        jsonText(jsonOfMessage(optional.inner, optional.fallback()));
      return yield* this.#row(
        `${label}: absent${fallback ? `, read as ${shorten(fallback)}` : ""}`,
      );
    }
    if (isVector(core)) {
      return yield* this.#vector(
        `${label}: ${core.kind}`,
        (count) => this.#content(core, count),
      );
    }
    const value = core.read(this.#decoding);
    if (value === FAILED) return false;
    const json = unwrap(
      toJson(core, value, { maxDepth: Infinity }),
    );
    return yield* this.#row(
      `${label}: ${
        typeof json === "string"
          ? quote(shorten(json))
          : shorten(jsonText(json))
      }`,
    );
  }

  *#vector(label: string, content: (count: number) => Rows): Rows {
    const outerEnd = this.#reader.end;
    const { depth } = this.#decoding;
    const count = this.#decoding.enter();
    return count >= 0 &&
      (yield* this.#row(`${label}, count ${count}`, depth)) &&
      (yield* content(count)) &&
      this.#decoding.leave(outerEnd, true) !== FAILED;
  }

  #content(core: VectorCore, count: number, isInline = false): Rows {
    switch (core.kind) {
      case "record":
        return this.#fields(core.fields, count, isInline);
      case "coded":
        return this.#coded(core, count, isInline);
      case "tuple":
        return this.#elements(count, (i) => [core.items[i], step(i)]);
      case "array":
      case "set":
        return this.#elements(count, (i) => [core.item, step(i)]);
      case "map":
      case "dict": {
        const key = "key" in core ? core.key : nodeOf(string, "key");
        return this.#elements(
          count,
          (i) =>
            i % 2
              ? [core.value, `[${i >> 1}].value`]
              : [key, `[${i >> 1}].key`],
        );
      }
      case "union":
      case "tagged":
        return this.#chosen(core);
    }
  }

  *#fields(fields: readonly Member[], count: number, isInline: boolean): Rows {
    let position = 0;
    for (const { name, node } of fields) {
      const left = count - position;
      if (isSpread(node)) {
        const spread = node.steps();
        const size = sizeOfSpread(this.#decoding, spread, Math.max(left, 0));
        if (size < 0 || !(yield* this.#spread(spread, size, step(name)))) {
          return false;
        }
        position += size - this.#decoding.takeUnread();
      } else if (left > 0) {
        if (!(yield* this.#element(node, step(name)))) return false;
        position++;
      }
    }
    if (isInline) this.#decoding.unread = count - position;
    return isInline || (yield* this.#elements(
      count - position,
      (i) => [undefined, step(position + i)],
    ));
  }

  *#spread(
    { node, isCounted, isFlat, isInline, width }: SpreadSteps,
    size: number,
    label: string,
  ): Rows {
    const decoding = this.#decoding;
    const core = slotOf(node).core as VectorCore;
    const count = isCounted ? size - 1 : size;
    if (isCounted) decoding.integer();
    if (
      !(yield* this.#row(
        `${label}: ${node.kind} ${core.kind}${
          isCounted ? `, count ${count / width}` : ""
        }`,
      ))
    ) return false;
    decoding.depth++;
    const { fields } = isFlat
      ? slotOf(childrenOf(core)[0]!).core as NodeOf<"record">
      : { fields: undefined };
    const isShown = fields
      ? yield* this.#elements(count, (i) => {
        const { name, node } = fields[i % width]!;
        return [node, step(Math.floor(i / width), name)];
      })
      : yield* this.#content(core, count, isInline);
    decoding.depth--;
    return isShown;
  }

  *#coded(
    { tag, cases, codes, positionOfCode }: NodeOf<"coded">,
    count: number,
    isInline: boolean,
  ): Rows {
    const code = count > 0 ? readCode(this.#decoding, codes[0]!) : FAILED;
    if (code === FAILED) return false;
    const member = cases[positionOfCode(code) ?? -1];
    const name = member ? quote(shorten(member.name)) : "unknown";
    return (yield* this.#row(
      `case: ${name}, ${escapeControls(showCode(code))}`,
    )) &&
      (yield* member
        ? this.#fields(recordOfCase(tag, member).fields, count - 1, isInline)
        : this.#elements(
          count - 1,
          (i) => [nodeOf(variant, "element"), step("elements", i)],
        ));
  }

  *#chosen({ cases }: Core & { kind: "union" | "tagged" }): Rows {
    const position = readChoice(this.#decoding, cases.length, "case", true);
    const member = cases[position];
    const name = member ? quote(shorten(member.name)) : "unknown";
    return position >= 0 && (yield* this.#row(`case: ${name}`)) &&
      (yield* this.#element(member?.node, "value"));
  }

  *#elements(
    count: number,
    at: (i: number) => [Node | undefined, string],
  ): Rows {
    for (let i = 0; i < count; i++) {
      if (!(yield* this.#element(...at(i)))) return false;
    }
    return true;
  }

  /** Shows what was just read, unless the fault lies in it. */
  *#row(meaning: string, depth: number = this.#decoding.depth): Rows {
    const reader = this.#reader;
    if (this.#error && reader.origin + reader.position > this.#error.offset) {
      return false;
    }
    yield rowOf(
      reader,
      this.#shown,
      this.#shown = reader.position,
      indent(depth) + meaning,
    );
    return true;
  }
}
