import { fromBase64 } from "../core/base64.ts";
import { describe, mustBe } from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import { UINT } from "../core/variant.ts";
import type { Keyed } from "../schema/define_own.ts";
import type { Encoding } from "../schema/encoding.ts";
import { recordOfCase } from "../schema/kinds/coded.ts";
import { isObject } from "../schema/kinds/record.ts";
import { isRestCollection } from "../schema/kinds/spread.ts";
import { READ_AS_STRING, survivesAsNumber } from "../schema/measure_json.ts";
import {
  isSpread,
  type Member,
  type Node,
  type NodeOf,
  type Spread,
  type StoredScalar,
} from "../schema/node.ts";
import { spreadOut, writeCase } from "../schema/table/write_spread.ts";
import { correctCount } from "../wire/correct_count.ts";
import { roundBigints } from "./parse_json.ts";
import {
  bigintFromJson,
  dateFromJson,
  floatFromJson,
  variantFromJson,
} from "./scalars.ts";

const A_BIGINT = "a string of digits or a safe integer";
const A_FLOAT = 'a finite number, "NaN", "Infinity" or "-Infinity"';
const A_VARIANT = 'an integer, a string, {"uint":…}, {"hex":…} or {"base64":…}';

export type JsonLimits = Pick<Settings, "maxElements" | "maxWeight"> & {
  /** Why a key that is not in the schema is refused. Without it, that is ignored. */
  readonly unknownKey?: string | undefined;
};

/** Writes the message that a JSON form stands for. It runs no hook. */
export class JsonEncoder {
  readonly #encoding: Encoding;
  readonly #limits: JsonLimits;
  readonly #isFromText: boolean;
  #elements = 0;
  #absentFields = 0;
  /** The key that named the case whose record comes next. */
  #tag: string | undefined;

  constructor(encoding: Encoding, limits: JsonLimits, isFromText: boolean) {
    this.#isFromText = isFromText;
    this.#encoding = encoding;
    this.#limits = limits;
  }

  message(node: Node, json: unknown): boolean {
    return node.layout().form === "vector"
      ? this.#guarded(node, [json], 0)
      : this.#vector(1, () => this.#guarded(node, [json], 0));
  }

  element(node: Node, json: unknown): boolean {
    const encoding = this.#encoding;
    switch (node.kind) {
      case "uint":
      case "int":
      case "u64":
      case "i64":
      case "float":
      case "date":
        return this.#number(node.kind, node, json);
      case "storedAs":
        return this.#number(node.scalar, node, json);
      case "bool":
      case "string":
      case "uuid":
      case "retired":
        return node.write(encoding, json);
      case "enum":
        return node.isOpen
          ? this.#openEnum(node, json)
          : node.write(encoding, json);
      case "json":
        return this.#json(node, json);
      case "bytes":
      case "byteString":
        return this.#converted(node, json, fromBase64(json), "base64");
      case "variant":
        return mayBeRounded(json)
          ? this.#tooLarge(
            json,
            'is beyond ±(2^53-1), and may have been rounded; send it as {"uint":"…"}',
          )
          : this.#converted(node, json, variantFromJson(json), A_VARIANT);
      case "bits":
        return this.#isArray(json) && this.#spend(json.length) &&
          node.write(encoding, json);
      case "typedArray":
        return this.#isArray(json) && this.#typedArray(node, json);
      case "record":
        return this.#isObject(json) && this.#record(node.fields, json);
      case "tuple":
        return this.#isArray(json) &&
          (json.length > node.items.length
            ? encoding.invalid(
              `the array has ${json.length} items, expected ${node.items.length}`,
            )
            : this.#vector(
              node.items.length,
              (i) => this.#at(node.items[i]!, json, i),
              node.items.length - json.length,
            ));
      case "array":
      case "set":
        return this.#isArray(json) &&
          this.#vector(json.length, (i) => this.#at(node.item, json, i));
      case "map":
        return this.#isArray(json) &&
          this.#vector(2 * json.length, (i) => this.#halfOfPair(node, json, i));
      case "dict":
        // PHP writes an empty dict as a list.
        return (Array.isArray(json) && json.length === 0 ||
          this.#isObject(json)) && this.#dict(node.value, json as object);
      case "union":
      case "tagged":
      case "coded":
        return this.#isObject(json) && this.#case(node, json);
      case "optional":
        return json === undefined || json === null && !node.layout().holdsNull
          ? node.write(encoding, json)
          : this.element(node.inner, json);
      case "nullable":
        return json === undefined || json === null
          ? node.write(encoding, null)
          : this.element(node.inner, json);
      case "lazy":
        return this.element(node.target(), json);
      case "constrain":
      case "graph":
      case "graphRef":
      case "transform":
      case "refine":
        return this.element(node.inner, json);
      case "rest":
      case "counted":
      case "inline":
        return this.#spread(node, json);
      default:
        return node satisfies never;
    }
  }

  /** For a schema whose values are those of `kind`. */
  #number(
    kind: "uint" | "u64" | StoredScalar,
    node: Node,
    json: unknown,
  ): boolean {
    switch (kind) {
      case "uint":
      case "int":
        return typeof json === "bigint" && this.#isFromText ||
            mayBeRounded(json)
          ? this.#tooLarge(
            json,
            `is beyond ±(2^53-1), the most that ${kind} holds`,
          )
          : node.write(this.#encoding, json);
      case "u64":
      case "i64":
        return this.#converted(node, json, bigintFromJson(json), A_BIGINT);
      case "float":
        return this.#converted(
          node,
          json,
          floatFromJson(this.#rounded(json)),
          A_FLOAT,
        );
      case "date":
        return this.#converted(
          node,
          json,
          dateFromJson(json, node.kind === "storedAs"),
          "an ISO 8601 date with its time and zone",
        );
    }
  }

  /** A code that has a name stands for that name. */
  #openEnum(node: NodeOf<"enum">, json: unknown): boolean {
    if (mayBeRounded(json)) return this.#refuse(json, A_BIGINT);
    const isText = typeof node.codes[0] === "string";
    const code = isText ? isObject(json) && (json as Keyed).code : json;
    const name = node.names[node.positionOfCode(code) ?? -1];
    // Only an integer that no number holds is written as a string.
    const huge = !isText && node.positionOf(json) === undefined &&
      mayBeRounded(Number(bigintFromJson(json))) && bigintFromJson(json);
    return node.write(this.#encoding, name ?? (huge || json));
  }

  #json(node: Node, json: unknown): boolean {
    let changed: bigint | undefined;
    const value = !this.#isFromText ? json : roundBigints(json, (integer) => {
      if (survivesAsNumber(`${integer}`)) return false;
      changed ??= integer;
      return true;
    });
    if (changed === undefined) {
      return node.write(this.#encoding, value) && this.#spend(valuesIn(value));
    }
    return this.#encoding.fail({
      kind: "overflow",
      value: changed,
      message: `the JSON ${READ_AS_STRING}`,
    } as never);
  }

  #record(fields: readonly Member[], json: object): boolean {
    const tag = this.#tag;
    this.#tag = undefined;
    const keys = () => [
      tag,
      ...fields.flatMap(({ name, node }) =>
        node.kind === "retired" ? [] : name
      ),
    ];
    if (!this.#hasOnly(json, keys)) return false;
    const { writer } = this.#encoding;
    const start = this.#encoding.enter(0);
    const first = writer.position;
    let present = 0;
    let absent = 0;
    for (const { name, node } of fields) {
      // These have no element of their own.
      if (node.kind === "rest" || node.kind === "inline") continue;
      if (Object.hasOwn(json, name)) present++;
      else absent++;
    }
    if (start < 0 || !this.#spend(present, absent)) return false;
    let count = 0;
    for (const { name, node } of fields) {
      const at = writer.position;
      if (!this.#at(node, json, name)) return false;
      count += isSpread(node) ? spreadOut(writer, at, node) : 1;
    }
    correctCount(writer, first, count);
    return this.#encoding.leave(start);
  }

  #hasOnly(json: object, keys: () => unknown[]): boolean {
    const problem = this.#limits.unknownKey;
    if (problem === undefined) return true;
    const known = new Set(keys());
    const key = Object.keys(json).find((key) => !known.has(key));
    return key === undefined || this.#encoding.invalid(problem) ||
      this.#encoding.within(-1, key);
  }

  /** Writes it as a nested vector, which its record then spreads out. */
  #spread(node: Spread, json: unknown): boolean {
    // Nor has a flat item an element of its own.
    if (node.flat && Array.isArray(json)) this.#elements -= json.length;
    return this.element(
      node.inner,
      json ?? (isRestCollection(node) ? [] : json),
    );
  }

  /** Writes an own property, and notes its key in the path of a fault. */
  #at(node: Node, parent: object, key: string | number): boolean {
    return this.#guarded(node, parent, key) || this.#encoding.within(-1, key);
  }

  #guarded(node: Node, parent: object, key: string | number): boolean {
    try {
      const json: unknown = Object.hasOwn(parent, key)
        ? (parent as Keyed)[key]
        : undefined;
      if (this.element(node, json)) return true;
      // In a field, null stands for absent. The message still says what was expected.
      const { fault } = this.#encoding;
      if (
        json === null && typeof key === "string" && fault &&
        node.layout().form !== "optional"
      ) {
        return this.#encoding.fail({
          kind: "missing-field",
          message: fault.message,
        });
      }
      return this.#encoding.refused(json);
    } catch (thrown) {
      return this.#encoding.threw(thrown);
    }
  }

  #vector(
    count: number,
    writeElement: (i: number) => boolean,
    absent = 0,
  ): boolean {
    const start = this.#encoding.enter(count);
    if (start < 0 || !this.#spend(count - absent, absent)) return false;
    for (let i = 0; i < count; i++) if (!writeElement(i)) return false;
    return this.#encoding.leave(start);
  }

  /** An absent field is not in the JSON, so it only weighs. */
  #spend(count: number, absent = 0): boolean {
    const { maxElements, maxWeight } = this.#limits;
    const elements = this.#elements += count;
    const weight = elements + (this.#absentFields += absent);
    const max = elements > maxElements ? maxElements : maxWeight;
    return elements <= maxElements && weight <= maxWeight ||
      this.#encoding.fail({
        kind: "limit-exceeded",
        limit: "maxElements" as never,
        max,
        message: `it takes the value above maxElements (${max})`,
      });
  }

  #converted(
    node: Node,
    json: unknown,
    value: unknown,
    expected: string,
  ): boolean {
    return value === undefined
      ? this.#refuse(json, expected)
      : node.write(this.#encoding, value);
  }

  /** For a kind that holds numbers as JavaScript does. */
  #rounded(json: unknown): unknown {
    return this.#isFromText ? roundBigints(json) : json;
  }

  #tooLarge(json: unknown, problem: string): false {
    const number = typeof json === "bigint" ? json : "the number";
    return this.#encoding.fail({
      kind: "out-of-range",
      message: `${number} ${problem}`,
    });
  }

  #refuse(json: unknown, expected: string): false {
    if (expected === A_BIGINT && mayBeRounded(json)) {
      return this.#encoding.fail({
        kind: "type-mismatch",
        message:
          "a number beyond ±(2^53-1) may have been rounded; send it as a string of digits",
      });
    }
    return typeof json === "string"
      ? this.#encoding.invalid(mustBe("value", expected, json))
      : this.#encoding.mismatch(expected, json);
  }

  #typedArray(node: NodeOf<"typedArray">, json: unknown[]): boolean {
    const encoding = this.#encoding;
    const array =
      new (globalThis as unknown as Record<string, Float64ArrayConstructor>)[
        node.type
      ]!(json.length);
    const isBig = node.type.startsWith("Big");
    const isFloat = node.type.startsWith("Float");
    for (let i = 0; i < array.length; i++) {
      const item = (isBig
        ? bigintFromJson(json[i])
        : floatFromJson(this.#rounded(json[i]))) as
          | number
          | undefined;
      if (item === undefined) {
        return this.#refuse(
          json[i],
          isBig ? A_BIGINT : isFloat ? A_FLOAT : "an integer",
        ) || encoding.within(-1, i);
      }
      array[i] = item;
      // A narrow float may round, but not to an infinity.
      const fits = isFloat
        ? Number.isFinite(array[i]) === Number.isFinite(item)
        : array[i] === item;
      if (!fits) {
        encoding.fail({
          kind: "out-of-range",
          message: `${
            mayBeRounded(item) && !isFloat ? "the number" : describe(item)
          } does not fit a ${node.type}`,
        });
        return encoding.within(-1, i);
      }
    }
    return node.write(encoding, array);
  }

  #halfOfPair(
    { key, value }: NodeOf<"map">,
    pairs: unknown[],
    element: number,
  ): boolean {
    const i = element >> 1;
    const pair = pairs[i];
    if (!Array.isArray(pair) || pair.length !== 2) {
      return this.#encoding.mismatch("a pair of key and value", pair) ||
        this.#encoding.within(-1, i);
    }
    return element % 2
      ? this.#guarded(value, pair, 1) || this.#encoding.within(-1, i, "value")
      : this.#guarded(key, pair, 0) || this.#encoding.within(-1, i, "key");
  }

  #dict(value: Node, json: object): boolean {
    const keys = Object.keys(json);
    return this.#vector(2 * keys.length, (element) => {
      const key = keys[element >> 1]!;
      return element % 2
        ? this.#at(value, json, key)
        : this.#encoding.writer.string(key) ||
          this.#encoding.within(-1, element >> 1, "key");
    });
  }

  #case(node: NodeOf<"union" | "tagged" | "coded">, json: object): boolean {
    const encoding = this.#encoding;
    const tag = node.kind === "union" ? "kind" : node.tag;
    const name = (json as Record<string, unknown>)[tag];
    if (typeof name !== "string") {
      return encoding.mismatch(
        `an object with the property ${JSON.stringify(tag)}`,
        json,
      );
    }
    if (node.kind === "coded" && name === node.unknown) {
      return this.#hasOnly(json, () => [tag, "code", "elements"]) &&
        this.#unknownCase(node, json);
    }
    const position = node.positionOf(name) ?? -1;
    const member = node.cases[position];
    if (!member || member.node.kind === "retired") {
      return encoding.invalid(`${describe(name)} is not a case of the union`);
    }
    if (node.kind !== "union") this.#tag = tag;
    else if (!this.#hasOnly(json, () => [tag, "value"])) return false;
    if (node.kind === "coded") {
      const { fields } = recordOfCase(tag, member);
      return this.#spend(1) &&
        writeCase(
          encoding,
          node.codes[position]!,
          fields,
          () => this.element(member.node, json),
        );
    }
    return this.#vector(
      2,
      (i) =>
        i === 0
          ? encoding.writer.header(UINT, 0, position)
          : node.kind === "union"
          ? this.#at(member.node, json, "value")
          : this.element(member.node, json),
    );
  }

  #unknownCase(node: NodeOf<"coded">, json: object): boolean {
    const encoding = this.#encoding;
    const { code, elements } = { ...json } as Record<string, unknown>;
    if (!this.#isArray(elements)) {
      return encoding.refused(elements) || encoding.within(-1, "elements");
    }
    if (!this.#spend(1 + elements.length)) return false;
    const variants = Array.from(elements, variantFromJson);
    const faulty = variants.indexOf(undefined);
    // What precedes a faulty element is written, so that an earlier fault comes first.
    const isWritten = node.write(encoding, {
      [node.tag]: node.unknown,
      code: this.#rounded(code),
      elements: faulty < 0 ? variants : variants.slice(0, faulty),
    });
    return isWritten &&
      (faulty < 0 || this.#refuse(elements[faulty], A_VARIANT) ||
        encoding.within(-1, "elements", faulty));
  }

  #isArray(json: unknown): json is unknown[] {
    return Array.isArray(json) || this.#encoding.mismatch("an array", json);
  }

  #isObject(json: unknown): json is object {
    return isObject(json) || this.#encoding.mismatch("an object", json);
  }
}

/** The items and members in sound JSON. */
function valuesIn(json: unknown): number {
  if (typeof json !== "object" || json === null) return 0;
  return Object.values(json).reduce((sum, part) => sum + 1 + valuesIn(part), 0);
}

/** Such a number need not be the one that was sent, so no message quotes it. */
function mayBeRounded(json: unknown): boolean {
  return typeof json === "number" && Math.abs(json) > Number.MAX_SAFE_INTEGER;
}
