// Makes JSON of a message that `encode` wrote or `decode` accepted. It runs no hook.

import { toBase64 } from "../core/base64.ts";
import { resolveOptions, type Settings } from "../core/options.ts";
import type { Variant } from "../core/variant.ts";
import { readChoice, readCode } from "../schema/codes.ts";
import { Decoding, OWN_BYTES } from "../schema/decoding.ts";
import { defineOwn } from "../schema/define_own.ts";
import { recordOfCase } from "../schema/kinds/coded.ts";
import { readMarker } from "../schema/kinds/optional.ts";
import { unknownFieldsOf } from "../schema/kinds/unknown_case.ts";
import {
  absentIndexOf,
  beneath,
  type Code,
  isSpread,
  type Member,
  type Node,
  type NodeOf,
  nullIndexOf,
} from "../schema/node.ts";
import type { Json } from "../schema/types.ts";
import { Reader } from "../wire/reader.ts";
import { skipElement } from "../wire/skip_element.ts";
import { dateToJson, floatToJson, variantToJson } from "./scalars.ts";

/** The JSON form of a sound message. */
export function jsonOfMessage(
  node: Node,
  bytes: Uint8Array,
  formOfFloat: FormOfFloat = floatToJson,
): Json {
  return new JsonMaker(bytes, bytes.length, formOfFloat).message(node);
}

type FormOfFloat = (value: number) => Json;

const ANY_DEPTH = /* @__PURE__ */ resolveOptions({
  maxDepth: Infinity,
  keepUnknown: false,
}, OWN_BYTES) as Settings;

export class JsonMaker {
  readonly #decoding: Decoding;
  readonly #formOfFloat: FormOfFloat;

  constructor(
    bytes: Uint8Array,
    end: number,
    formOfFloat: FormOfFloat = floatToJson,
  ) {
    this.#decoding = new Decoding(new Reader(bytes, ANY_DEPTH, end));
    this.#formOfFloat = formOfFloat;
  }

  message(node: Node): Json {
    const isPresent = node.layout().form === "vector" ||
      this.#decoding.enter() > 0;
    return (isPresent ? this.#element(node) : this.#missing(node)) ?? null;
  }

  /** For bytes that hold one element, which was written at this depth. */
  part(node: Node, depth: number): Json | undefined {
    this.#decoding.depth = depth;
    return this.#element(node);
  }

  /** Gives undefined for an absent value. */
  #element(node: Node): Json | undefined {
    const decoding = this.#decoding;
    switch (node.kind) {
      case "uint":
      case "int":
      case "bool":
      case "string":
      case "uuid":
      case "bits":
      case "json":
      case "retired":
        return node.read(decoding) as Json | undefined;
      case "enum": {
        const value = node.read(decoding) as Json | bigint;
        return typeof value === "bigint" ? `${value}` : value;
      }
      case "u64":
      case "i64":
      case "float":
      case "date":
      case "storedAs": {
        const value = node.read(decoding) as number | bigint | Date;
        return typeof value === "object"
          ? dateToJson(value)
          : this.#number(value);
      }
      case "bytes":
      case "byteString":
        return toBase64(node.read(decoding) as Uint8Array);
      case "variant":
        return variantToJson(node.read(decoding) as Variant);
      case "typedArray":
        return Array.from(
          node.read(decoding) as ArrayLike<number | bigint>,
          (item) => this.#number(item),
        );
      case "record":
        return this.#inVector((count) => this.#fields({}, node.fields, count));
      case "tuple":
        return this.#inVector((count) => {
          const items = node.items.map((item, i) =>
            (i < count ? this.#element(item) : this.#missing(item)) ?? null
          );
          decoding.skip(items.length, count);
          return items;
        });
      case "array":
      case "set":
        return this.#inVector((count) =>
          times(count, () => this.#slot(node.item))
        );
      case "map":
        return this.#inVector((count) =>
          times(count / 2, () => [this.#slot(node.key), this.#slot(node.value)])
        );
      case "dict":
        return this.#inVector((count) =>
          Object.fromEntries(
            times(
              count / 2,
              () => [decoding.reader.variant(), this.#slot(node.value)],
            ),
          )
        );
      case "union":
      case "tagged":
        return this.#inVector(() => this.#case(node));
      case "coded":
        return this.#inVector((count) => this.#codedCase(node, count));
      case "optional":
        return readMarker(decoding.reader, absentIndexOf(node.layout()))
          ? this.#missing(node)
          : this.#element(node.inner);
      case "nullable":
        return readMarker(decoding.reader, nullIndexOf(node.layout())) ||
            readMarker(decoding.reader, absentIndexOf(node.layout()))
          ? null
          : this.#element(node.inner);
      case "lazy":
        return this.#element(node.target());
      case "constrain":
      case "graph":
      case "graphRef":
      case "rest":
      case "counted":
      case "inline":
      case "transform":
      case "refine":
        return this.#element(node.inner);
      default:
        return node satisfies never;
    }
  }

  /** The JSON of an element that is absent, or that its vector lacks. */
  #missing(schema: Node): Json | undefined {
    const node = beneath(
      schema,
      ({ kind }) =>
        kind !== "optional" && kind !== "nullable" && kind !== "retired",
    );
    if (node.kind === "nullable") return null;
    return node.kind === "optional" && node.fallback
      ? jsonOfMessage(node.inner, node.fallback(), this.#formOfFloat)
      : undefined;
  }

  #case(node: NodeOf<"union" | "tagged">): Json {
    const { cases, unknown } = node;
    const known = cases[readChoice(this.#decoding, cases.length, "case", true)];
    const member = known ?? cases[node.positionOf(unknown)!]!;
    if (!known) skipElement(this.#decoding.reader);
    const value = known
      ? this.#element(member.node)
      : this.#fields({}, unknownFieldsOf(member), 0);
    return node.kind === "union"
      ? { kind: member.name, ...value !== undefined && { value } }
      : { [node.tag]: member.name, ...value as object };
  }

  #codedCase(
    { tag, cases, codes, positionOfCode, unknown }: NodeOf<"coded">,
    count: number,
  ): Json {
    const code = readCode(this.#decoding, codes[0]!) as Code;
    const member = cases[positionOfCode(code) ?? -1];
    return member
      ? this.#fields(
        { [tag]: member.name },
        recordOfCase(tag, member).fields,
        count - 1,
      )
      : {
        [tag]: unknown!,
        code,
        elements: times(
          count - 1,
          () => variantToJson(this.#decoding.reader.variant() as Variant),
        ),
      };
  }

  /** An array has no way to leave an item out. */
  #slot(node: Node): Json {
    return this.#element(node) ?? null;
  }

  #number(value: number | bigint): Json {
    return typeof value === "bigint" ? `${value}` : this.#formOfFloat(value);
  }

  /** Adds the fields that the next `count` elements hold to `object`. */
  #fields(
    object: Record<string, Json>,
    fields: readonly Member[],
    count: number,
  ): Json {
    const decoding = this.#decoding;
    let position = 0;
    for (const { name, node } of fields) {
      let json: Json | undefined;
      if (isSpread(node)) {
        const left = Math.max(count - position, 0);
        json = node.steps().read(
          decoding,
          left,
          () => this.#element(node),
        ) as Json;
        position += left - decoding.takeUnread();
      } else {
        json = position++ < count ? this.#element(node) : this.#missing(node);
      }
      if (json === undefined) continue;
      if (name in object) defineOwn(object, name, json);
      else object[name] = json;
    }
    // JSON has no place for kept elements.
    decoding.skip(position, count);
    return object;
  }

  #inVector(read: (count: number) => Json): Json {
    const outerEnd = this.#decoding.reader.end;
    return this.#decoding.leave(outerEnd, read(this.#decoding.enter())) as Json;
  }
}

function times<T>(length: number, make: () => T): T[] {
  return Array.from({ length }, make);
}
