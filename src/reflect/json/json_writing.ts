// What code that `compile` generated calls on its way from a value to JSON. It throws
// at anything that is not plainly valid.

import { checkLimit } from "../../core/options.ts";
import type { EncodeOptions } from "../../schema/encode.ts";
import { Encoding } from "../../schema/encoding.ts";
import {
  isSchema,
  type JsonCode,
  type Node,
  type Steps,
} from "../../schema/node.ts";
import { DEEPEST_GENERATED, DEFAULT_MAX_DEPTH } from "../../schema/stack.ts";
import type { Json } from "../../schema/types.ts";
import { releaseWriter, takeWriter } from "../../wire/writer.ts";
import { JsonMaker } from "./json_maker.ts";

/** Runs a schema's generated code. Gives undefined if there is none, or it gave up. */
export function writeDirectly(
  schema: unknown,
  value: unknown,
  options: EncodeOptions = {},
): Json | undefined {
  try {
    const write = isSchema(schema) && schema.jsonCode?.write();
    if (!write || typeof options !== "object") return;
    const { maxDepth = DEFAULT_MAX_DEPTH } = options;
    if (checkLimit("maxDepth", maxDepth)) return;
    const writer = takeWriter();
    try {
      return write(new JsonWriting(writer, maxDepth), value) as Json;
    } finally {
      releaseWriter(writer);
    }
  } catch {
    // The plain schema meets the same fault, and reports it.
  }
}

class JsonWriting extends Encoding {
  giveUp(): never {
    throw null;
  }

  descend(): void {
    if (++this.depth > this.maxDepth || this.depth > DEEPEST_GENERATED) {
      this.giveUp();
    }
  }

  /** Gives the JSON form of a value that passes a plain step, which writes no bytes. */
  check(step: Steps["write"], value: unknown, json: unknown): unknown {
    return step(this, value) ? json : this.giveUp();
  }

  /** Converts a part as a plain schema does, by way of its bytes. */
  handOver(node: Node, value: unknown): unknown {
    this.writer.position = 0;
    if (!node.write(this, value)) this.giveUp();
    return new JsonMaker(this.writer.buffer, this.writer.position).part(
      node,
      this.depth,
    );
  }

  dict(value: object, convert: JsonCode): unknown {
    this.descend();
    const entries = Object.keys(value).map((key) =>
      key.isWellFormed()
        ? [key, convert(this, value[key as never])]
        : this.giveUp()
    );
    this.depth--;
    return Object.fromEntries(entries);
  }

  u64(value: bigint): string {
    return BigInt.asUintN(64, value) === value ? `${value}` : this.giveUp();
  }

  i64(value: bigint): string {
    return BigInt.asIntN(64, value) === value ? `${value}` : this.giveUp();
  }

  date(value: unknown): string {
    return value instanceof Date
      ? Date.prototype.toISOString.call(value)
      : this.giveUp();
  }
}
