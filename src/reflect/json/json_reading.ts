// What code that `compile` generated calls on its way from JSON to a value. It counts
// elements and depth as `decode` would, and throws at anything that is not plainly valid.

import { FAILED } from "../../schema/decoding.ts";
import { Encoding } from "../../schema/encoding.ts";
import type { HookLog } from "../../schema/hook_log.ts";
import { FEWEST_CROWDING } from "../../schema/keys/crowding.ts";
import { isIndex } from "../../schema/keys/keys.ts";
import type { JsonCode, Node, Steps } from "../../schema/node.ts";
import { DEEPEST_GENERATED } from "../../schema/stack.ts";
import { Reader } from "../../wire/reader.ts";
import { releaseWriter, takeWriter } from "../../wire/writer.ts";
import { JsonDecoding, type SchemaSettings } from "./json_decoding.ts";
import { JsonEncoder } from "./json_encoder.ts";
import { bigintFromJson, dateFromJson } from "./scalars.ts";

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Runs a schema's generated code. Gives `FAILED` if it gave up, and then rewinds the log. */
export function readDirectly(
  read: JsonCode,
  json: unknown,
  settings: SchemaSettings,
  isFromText: boolean,
  hooks: HookLog,
): unknown {
  const reading = new JsonReading(NO_BYTES, settings, hooks);
  reading.isFromText = isFromText;
  try {
    return read(reading, json);
  } catch {
    // The plain schema meets the same fault, and reports it.
  }
  hooks.rewind();
  return FAILED;
}

class JsonReading extends JsonDecoding {
  declare reader: Reader;
  /** The value that a hook is run for. */
  given: unknown;
  isFromText = false;

  giveUp(): never {
    throw null;
  }

  descend(count: number): void {
    const elements = this.elements += count;
    if (
      ++this.depth > this.maxDepth || this.depth > DEEPEST_GENERATED ||
      elements > this.reader.settings.maxElements
    ) this.giveUp();
  }

  /** Runs a plain step that reads no bytes: that of a hook or of a fallback. */
  run(step: Steps["read"], given?: unknown): unknown {
    this.given = given;
    const value = step(this);
    return value === FAILED ? this.giveUp() : value;
  }

  /** Converts a part as a plain schema does, by way of its bytes. */
  handOver(node: Node, json: unknown): unknown {
    const { settings } = this.reader;
    const writer = takeWriter();
    const encoding = new Encoding(writer, this.maxDepth);
    encoding.depth = this.depth;
    const room = settings.maxElements - this.elements;
    const bytes =
      new JsonEncoder(encoding, room, this.isFromText).element(node, json) &&
      writer.copy();
    releaseWriter(writer);
    this.reader = new Reader(bytes || this.giveUp(), settings);
    return this.run(node.read);
  }

  dict(json: object, convert: JsonCode, node: Node): unknown {
    const keys = Object.keys(json);
    // The plain step guards an engine's tables against such keys.
    if (keys.length >= FEWEST_CROWDING || keys.some(isIndex)) {
      return this.handOver(node, json);
    }
    this.descend(2 * keys.length);
    if (!this.weigh(1)) this.giveUp();
    const entries = keys.map((key) =>
      key.isWellFormed() && this.weigh(1)
        ? [key, convert(this, json[key as never])]
        : this.giveUp()
    );
    this.depth--;
    return Object.fromEntries(entries);
  }

  u64(json: unknown): bigint {
    const value = bigintFromJson(json) ?? this.giveUp();
    return BigInt.asUintN(64, value) === value ? value : this.giveUp();
  }

  i64(json: unknown): bigint {
    const value = bigintFromJson(json) ?? this.giveUp();
    return BigInt.asIntN(64, value) === value ? value : this.giveUp();
  }

  date(json: unknown): Date {
    return dateFromJson(json) ?? this.giveUp();
  }
}
