// Checks a value and copies it into its JSON form, in one walk. Whatever is unusual is written
// by its own step and converted from its bytes, so each hook runs once and errors are those of `encode`.

import { FAILED } from "../schema/decoding.ts";
import type { Keyed } from "../schema/define_own.ts";
import type { Encoding } from "../schema/encoding.ts";
import { isObject } from "../schema/kinds/record.ts";
import type { Node, NodeOf } from "../schema/node.ts";
import { NONE, type Row, setField } from "../schema/table/row.ts";
import {
  newObject,
  type ObjectCode,
  type Table,
  tableIn,
} from "../schema/table/table.ts";
import { fieldOf } from "../schema/table/write.ts";
import { JsonMaker } from "./json_maker.ts";
import { isSameInJson, partsOf, rootOf, rowWithinBounds } from "./parts.ts";

/** Gives the JSON form of a whole message, or `FAILED` with a fault in the encoding. */
export function messageToJson(
  encoding: Encoding,
  node: Node,
  value: unknown,
): unknown {
  try {
    const { row, isVector, isCompiled } = rootOf(node);
    encoding.isCompiled = isCompiled;
    if (isVector) return convert(encoding, row, value);
    if (encoding.enter(1) < 0) return FAILED;
    const json = convert(encoding, row, value);
    return json === FAILED ? failed(encoding.within(0)) : json ?? null;
  } catch (thrown) {
    return failed(encoding.threw(thrown));
  }
}

const failed = (_: false): typeof FAILED => FAILED;

/** Gives undefined for an absent value. */
function convert(encoding: Encoding, row: Row, value: unknown): unknown {
  if (value === undefined || value === null) {
    const mark = value === null ? row.nullMark : row.undefinedMark;
    if (mark !== NONE && mark === row.nullIndex) return null;
    if (mark !== NONE && mark === row.absentIndex) return undefined;
    return throughBytes(encoding, row.node, value);
  }
  if (
    row.kind === "record" && typeof value === "object" &&
    encoding.depth < encoding.maxDepth
  ) {
    return convertRecord(encoding, row, value);
  }
  return isSameInJson(row, value) ? value : convertOther(encoding, row, value);
}

function convertOther(
  encoding: Encoding,
  row: Row,
  value: NonNullable<unknown>,
): unknown {
  const { present } = row;
  const hasRoom = encoding.depth < encoding.maxDepth;
  switch (row.kind) {
    case "array":
      if (hasRoom && Array.isArray(value)) {
        return convertItems(encoding, partsOf(row)[0]!, value);
      }
      break;
    case "dict":
      if (hasRoom && isObject(value)) {
        return convertDict(encoding, partsOf(row)[0]!, value);
      }
      break;
    case "union":
    case "tagged":
      if (hasRoom) {
        return convertCase(encoding, row, present as NodeOf<"union">, value);
      }
      break;
    case "lazy":
      return convert(encoding, partsOf(row)[0]!, value);
    case "constrain": {
      const inner = rowWithinBounds(row, value);
      if (inner) return convert(encoding, inner, value);
      break;
    }
    case "enum":
      if (typeof value !== "string") break;
      return passes(encoding, present, value) ? value : FAILED;
    case "u64":
    case "i64":
      return passes(encoding, present, value) ? `${value}` : FAILED;
    case "date":
      return passes(encoding, present, value)
        ? Date.prototype.toISOString.call(value)
        : FAILED;
  }
  return throughBytes(encoding, present, value);
}

function passes(encoding: Encoding, node: Node, value: unknown): boolean {
  encoding.writer.position = 0;
  return node.write(encoding, value);
}

function throughBytes(encoding: Encoding, node: Node, value: unknown): unknown {
  if (!passes(encoding, node, value)) return FAILED;
  const { buffer, position } = encoding.writer;
  return new JsonMaker(buffer, position).part(node, encoding.depth);
}

function convertRecord(encoding: Encoding, row: Row, object: object): unknown {
  const table = tableIn(row);
  if (table.hasSpread) return throughBytes(encoding, row.present, object);
  const code = encoding.isCompiled ? table.code : undefined;
  encoding.depth++;
  const json = code && convertByCode(encoding, table.rows, code, object) ||
    (isObject(object)
      ? convertFields(encoding, table, object)
      : failed(encoding.mismatch("an object", object)));
  encoding.depth--;
  return json;
}

function convertFields(
  encoding: Encoding,
  table: Table,
  object: object,
): unknown {
  const { rows } = table;
  const result = newObject(table);
  let i = 0;
  try {
    // In a for-in loop engines read `object[key]` without a look-up, and keys mostly come in the schema's order.
    for (const key in object) {
      for (let isFound = false; !isFound && i < rows.length; i++) {
        const row = rows[i]!;
        isFound = row.name === key && !row.isInherited;
        const value = isFound ? (object as Keyed)[key] : fieldOf(object, row);
        const json = isSameInJson(row, value)
          ? value
          : convertField(encoding, row, value, i);
        if (json === FAILED) return FAILED;
        setField(result, row, json);
      }
      if (i === rows.length) break;
    }
    for (; i < rows.length; i++) {
      const json = convertField(
        encoding,
        rows[i]!,
        fieldOf(object, rows[i]!),
        i,
      );
      if (json === FAILED) return FAILED;
      setField(result, rows[i]!, json);
    }
    return result;
  } catch (thrown) {
    return failed(encoding.threw(thrown) || encoding.within(i, rows[i]!.name));
  }
}

/** Gives undefined for an unusual object. Only reading each field in turn tells which getter threw. */
function convertByCode(
  encoding: Encoding,
  rows: readonly Row[],
  code: ObjectCode,
  object: object,
): unknown {
  let i = -1;
  try {
    const values = code.fieldsOf(object);
    if (values === undefined) return;
    for (i = 0; i < rows.length; i++) {
      if (isSameInJson(rows[i]!, values[i])) continue;
      if (
        (values[i] = convertField(encoding, rows[i]!, values[i], i)) === FAILED
      ) return FAILED;
    }
    return code.make(values);
  } catch (thrown) {
    return i < 0 ? undefined : failed(
      encoding.threw(thrown) || encoding.within(i, rows[i]?.name ?? ""),
    );
  }
}

function convertField(
  encoding: Encoding,
  row: Row,
  value: unknown,
  position: number,
): unknown {
  const json = convert(encoding, row, value);
  return json === FAILED
    ? failed(encoding.refused(value) || encoding.within(position, row.name))
    : json;
}

/** Converts `parent[key]`, where a getter may throw. */
function convertMember(
  encoding: Encoding,
  row: Row,
  parent: object,
  key: string | number,
): unknown {
  try {
    return convert(encoding, row, (parent as Keyed)[key]);
  } catch (thrown) {
    return failed(encoding.threw(thrown));
  }
}

function convertItems(encoding: Encoding, row: Row, items: unknown[]): unknown {
  const { length } = items;
  const list: unknown[] = [];
  encoding.depth++;
  for (let i = 0; i < length; i++) {
    const json = convertMember(encoding, row, items, i);
    if (json === FAILED) return failed(encoding.within(i, i));
    // An array has no way to leave an item out.
    list.push(json ?? null);
  }
  encoding.depth--;
  return list;
}

function convertDict(encoding: Encoding, row: Row, object: object): unknown {
  const entries: [string, unknown][] = [];
  encoding.depth++;
  for (const key of Object.keys(object)) {
    const i = entries.length;
    if (!key.isWellFormed() && !encoding.writer.string(key)) {
      return failed(encoding.within(2 * i, i, "key"));
    }
    const json = convertMember(encoding, row, object, key);
    if (json === FAILED) return failed(encoding.within(2 * i + 1, key));
    entries.push([key, json ?? null]);
  }
  encoding.depth--;
  return Object.fromEntries(entries);
}

function convertCase(
  encoding: Encoding,
  row: Row,
  node: NodeOf<"union" | "tagged">,
  value: object,
): unknown {
  const name: unknown =
    (value as Keyed)[node.kind === "tagged" ? node.tag : "kind"];
  const part = partsOf(row)[node.positionOf(name) ?? -1];
  // Only its own step checks a tagged's case that is lazy.
  if (
    !part || part.node.kind === "retired" ||
    node.kind === "tagged" && part.node.kind !== "record"
  ) {
    return throughBytes(encoding, node, value);
  }
  const outerCase = encoding.caseName;
  encoding.caseName = name as string;
  encoding.depth++;
  const held = node.kind === "tagged"
    ? convert(encoding, part, value)
    : convertMember(encoding, part, value, "value");
  encoding.depth--;
  encoding.caseName = outerCase;
  if (node.kind === "tagged") {
    return held === FAILED
      ? failed(encoding.within(1))
      : { [node.tag]: name, ...held as object };
  }
  if (held === FAILED) return failed(encoding.within(1, "value"));
  return held === undefined ? { kind: name } : { kind: name, value: held };
}
