// Checks JSON and makes its value in one walk, counting absent fields as elements too.
// Whatever is unusual goes by way of its own bytes. After a fault it only gives `FAILED`.

import { FAILED } from "../schema/decoding.ts";
import type { Keyed } from "../schema/define_own.ts";
import { Encoding } from "../schema/encoding.ts";
import { FEWEST_CROWDING, isIndex } from "../schema/keys/crowding.ts";
import { isObject } from "../schema/kinds/record.ts";
import type { Node, NodeOf } from "../schema/node.ts";
import { NONE, type Row, setField } from "../schema/table/row.ts";
import {
  newObject,
  type ObjectCode,
  type Table,
  tableIn,
} from "../schema/table/table.ts";
import { Reader } from "../wire/reader.ts";
import { releaseWriter, takeWriter } from "../wire/writer.ts";
import { JsonDecoding } from "./json_decoding.ts";
import { JsonEncoder } from "./json_encoder.ts";
import { isSameInJson, partsOf, type Root, rowWithinBounds } from "./parts.ts";
import { bigintFromJson, dateFromJson } from "./scalars.ts";

export class JsonReading extends JsonDecoding {
  declare reader: Reader;
  /** True if `parseJson` made the JSON. */
  isFromText = false;
  #isCompiled = false;

  /** Gives the value of a whole message, or `FAILED`. It throws what a getter does. */
  convert({ row, isVector, isCompiled }: Root, json: unknown): unknown {
    this.#isCompiled = isCompiled;
    return isVector || this.#descend(1) ? this.#element(row, json) : FAILED;
  }

  /** Enters a vector of so many elements, if the limits allow. */
  #descend(count: number): boolean {
    return ++this.depth <= this.settings.maxDepth &&
      (this.elements += count) <= this.settings.maxElements &&
      this.elements + this.weight <= this.settings.maxWeight;
  }

  #element(row: Row, json: unknown): unknown {
    if (json === undefined || json === null) return this.#nothing(row, json);
    if (row.kind === "record") {
      return typeof json === "object" ? this.#record(row, json) : FAILED;
    }
    return isSameInJson(row, json) ? json : this.#other(row, json);
  }

  #nothing(row: Row, json: null | undefined): unknown {
    const mark = json === null ? row.nullMark : row.undefinedMark;
    if (mark === NONE) {
      return json === undefined && row.nullIndex !== NONE
        ? null
        : this.#throughBytes(row.node, json);
    }
    if (mark === row.nullIndex) return null;
    return mark === row.absentIndex ? undefined : row.node.readMissing!(this);
  }

  #other(row: Row, json: NonNullable<unknown>): unknown {
    const { present } = row;
    let value: unknown;
    switch (row.kind) {
      case "array":
        return Array.isArray(json)
          ? this.#items(partsOf(row)[0]!, json)
          : FAILED;
      case "dict":
        if (isObject(json)) return this.#dict(row, json);
        break;
      case "union":
      case "tagged":
        return isObject(json)
          ? this.#case(row, present as NodeOf<"union">, json)
          : FAILED;
      case "lazy":
        return this.#element(partsOf(row)[0]!, json);
      case "constrain": {
        const inner = rowWithinBounds(row, json);
        if (inner) return this.#element(inner, json);
        break;
      }
      case "enum":
        if ((present as NodeOf<"enum">).positionOf(json) !== undefined) {
          value = json;
        }
        break;
      case "u64":
        value = bigintFromJson(json);
        if (
          value !== undefined && BigInt.asUintN(64, value as bigint) !== value
        ) return FAILED;
        break;
      case "date":
        value = dateFromJson(json);
    }
    return value ?? this.#throughBytes(present, json);
  }

  #throughBytes(node: Node, json: unknown): unknown {
    const { settings } = this;
    const writer = takeWriter();
    const encoding = new Encoding(writer, settings.maxDepth);
    encoding.depth = this.depth;
    const room = {
      maxElements: settings.maxElements - this.elements,
      maxWeight: settings.maxWeight - this.elements,
    };
    const bytes =
      new JsonEncoder(encoding, room, this.isFromText).element(node, json) &&
      writer.copy();
    releaseWriter(writer);
    if (!bytes) return FAILED;
    this.reader = new Reader(bytes, settings);
    return node.read(this);
  }

  #record(row: Row, json: object): unknown {
    const table = tableIn(row);
    if (table.hasSpread) return this.#throughBytes(row.present, json);
    if (!this.#descend(table.rows.length)) return FAILED;
    const code = this.#isCompiled ? table.code : undefined;
    const values = code?.ownFieldsOf(json);
    const value = values
      ? this.#byCode(table.rows, code!, values)
      : isObject(json)
      ? this.#fields(table, json)
      : FAILED;
    this.depth--;
    return value;
  }

  #fields(table: Table, json: object): unknown {
    const { rows } = table;
    const object = newObject(table);
    let i = 0;
    // In a for-in loop engines read `json[key]` without a look-up, and keys mostly come in the schema's order.
    for (const key in json) {
      if (
        i === rows.length || !Object.prototype.hasOwnProperty.call(json, key)
      ) break;
      for (let isFound = false; !isFound && i < rows.length; i++) {
        const row = rows[i]!;
        isFound = row.name === key;
        const member = isFound
          ? (json as Keyed)[key]
          : ownMember(json, row.name);
        const value = isSameInJson(row, member)
          ? member
          : this.#element(row, member);
        if (value === FAILED) return FAILED;
        setField(object, row, value);
      }
    }
    for (; i < rows.length; i++) {
      const value = this.#element(rows[i]!, ownMember(json, rows[i]!.name));
      if (value === FAILED) return FAILED;
      setField(object, rows[i]!, value);
    }
    return object;
  }

  #byCode(rows: readonly Row[], code: ObjectCode, values: unknown[]): unknown {
    for (let i = 0; i < rows.length; i++) {
      if (isSameInJson(rows[i]!, values[i])) continue;
      if ((values[i] = this.#element(rows[i]!, values[i])) === FAILED) {
        return FAILED;
      }
    }
    return code.make(values);
  }

  #items(row: Row, json: unknown[]): unknown {
    const { length } = json;
    if (!this.#descend(length)) return FAILED;
    const items: unknown[] = new Array(length);
    for (let i = 0; i < length; i++) {
      if ((items[i] = this.#element(row, json[i])) === FAILED) return FAILED;
    }
    this.depth--;
    return items;
  }

  #dict(row: Row, json: object): unknown {
    const keys = Object.keys(json);
    // Its own step guards an engine's tables against such keys.
    if (
      keys.length >= FEWEST_CROWDING ||
      keys.some((key) => isIndex(key) || !key.isWellFormed())
    ) {
      return this.#throughBytes(row.present, json);
    }
    if (!this.#descend(2 * keys.length) || !this.weigh(1)) return FAILED;
    const entries: [string, unknown][] = [];
    for (const key of keys) {
      const value = this.weigh(1)
        ? this.#element(partsOf(row)[0]!, (json as Keyed)[key])
        : FAILED;
      if (value === FAILED) return FAILED;
      entries.push([key, value]);
    }
    this.depth--;
    return Object.fromEntries(entries);
  }

  #case(row: Row, node: NodeOf<"union" | "tagged">, json: object): unknown {
    const name: unknown =
      (json as Keyed)[node.kind === "tagged" ? node.tag : "kind"];
    const part = partsOf(row)[node.positionOf(name) ?? -1];
    if (!part || part.node.kind === "retired") return FAILED;
    // Only its own step checks a tagged's case that is lazy.
    if (node.kind === "tagged" && part.node.kind !== "record") {
      return this.#throughBytes(node, json);
    }
    if (!this.#descend(2)) return FAILED;
    const held = this.#element(
      part,
      node.kind === "tagged" ? json : ownMember(json, "value"),
    );
    if (held === FAILED) return FAILED;
    this.depth--;
    return node.kind === "tagged"
      ? { [node.tag]: name, ...held as object }
      : { kind: name, value: held };
  }
}

function ownMember(json: object, name: string): unknown {
  return Object.hasOwn(json, name) ? (json as Keyed)[name] : undefined;
}
