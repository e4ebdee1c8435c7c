// The C++ type of each slot, and the runtime's codec for it.

import {
  absentIndexOf,
  nullIndexOf,
  type PlainKind,
} from "../../schema/node.ts";
import type { BoundsCheck } from "../bounds.ts";
import type { Declaration, Type, TypeUse } from "../model.ts";
import type { Names } from "../names.ts";
import { holdsItself } from "../nesting.ts";
import { fingerprint } from "./linking.ts";
import { guarded, RUNTIME_NAMESPACE } from "./runtime.ts";

export interface Pair {
  type: string;
  codec: string;
}

export const INDEXES = ["vv::kUint", "vv::kString", "vv::kBytes"];

const PLAIN: Record<PlainKind, Pair> = {
  uint: { type: "std::uint64_t", codec: "codec::Uint" },
  u64: { type: "std::uint64_t", codec: "codec::U64" },
  int: { type: "std::int64_t", codec: "codec::Int" },
  i64: { type: "std::int64_t", codec: "codec::I64" },
  bool: { type: "bool", codec: "codec::Boolean" },
  float: { type: "double", codec: "codec::Float" },
  date: { type: "vv::Time", codec: "codec::Date" },
  string: { type: "std::string", codec: "codec::String" },
  bytes: { type: "std::vector<std::uint8_t>", codec: "codec::Numbers" },
  bits: { type: "std::vector<bool>", codec: "codec::Bits" },
  uuid: { type: "vv::Uuid", codec: "codec::UuidBytes" },
  json: { type: "std::string", codec: "codec::Json" },
};

export class Codecs {
  /** The structs that hold bounds, which go in the runtime's namespace. */
  readonly rules = new Set<string>();
  readonly #names: Map<Declaration, Names>;
  readonly #recursive: Set<TypeUse>;

  constructor(names: Map<Declaration, Names>, recursive: Set<TypeUse>) {
    this.#names = names;
    this.#recursive = recursive;
  }

  #bounded(
    codec: string,
    { type, layout }: TypeUse,
    { measure, low, high, rule }: BoundsCheck,
  ): string {
    const isSigned = type.kind === "int" || type.kind === "i64";
    const parameter = measure === "float"
      ? "double"
      : isSigned
      ? "std::int64_t"
      : "std::uint64_t";
    const literalOf = (limit: number | bigint): string =>
      measure === "float"
        ? floatLiteral(Number(limit))
        : isSigned
        ? signedLiteral(limit)
        : `${limit}u`;
    const holds = [
      low !== undefined && `n >= ${literalOf(low)}`,
      high !== undefined && `n <= ${literalOf(high)}`,
    ].filter(Boolean).join(" && ") || "!std::isnan(n)";
    const members =
      `  static constexpr const char* kText = "${rule}";\n  static bool holds(${parameter} n) { return ${holds}; }`;
    const name = `Rule${fingerprint(members)}`;
    this.rules.add(
      guarded(
        `${RUNTIME_NAMESPACE}_${name}`.toUpperCase(),
        `struct ${name} {\n${members}\n};`,
      ),
    );
    return `codec::Within<${codec}, vv::${name}, ${
      layout.form !== "vector" ? 0 : measure === "pairs" ? 2 : 1
    }>`;
  }

  ofSlot(slot: TypeUse): Pair {
    const absent = INDEXES[absentIndexOf(slot.layout)];
    let { type, codec } = this.ofType(slot.type);
    if (slot.graphPart) {
      codec = slot.graphPart === "graph"
        ? `codec::Graph<${codec}>`
        : "codec::Ref";
    }
    if (slot.bounds) codec = this.#bounded(codec, slot, slot.bounds);
    if (this.#recursive.has(slot)) type = `vv::Box<${type}>`;
    if (slot.isNullable) {
      type = `std::optional<${type}>`;
      codec = `codec::Optional<${codec}, ${
        INDEXES[nullIndexOf(slot.layout)]
      }, ${absent}>`;
    }
    if (slot.isOptional) {
      type = `std::optional<${type}>`;
      codec = `codec::Optional<${codec}, ${absent}>`;
    }
    if (slot.fallback) {
      codec = `codec::OrElse<${codec}, ${absent}, ${
        slot.fallback.element.join(", ")
      }>`;
    }
    return { type, codec };
  }

  ofType(type: Type): Pair {
    switch (type.kind) {
      case "declared": {
        const { body } = type.declaration;
        const codec = body.kind === "enum"
          ? `codec::Enum<${body.names.length}${body.isOpen ? ", true" : ""}>`
          : "codec::Struct";
        return { type: this.#names.get(type.declaration)!.type, codec };
      }
      case "typedArray": {
        const { item } = type;
        const itemType = item === "float32"
          ? "float"
          : item === "float64"
          ? "double"
          : `std::${item}_t`;
        return { type: `std::vector<${itemType}>`, codec: "codec::Numbers" };
      }
      case "array":
      case "set": {
        const item = this.ofSlot(type.item);
        return {
          type: `std::vector<${item.type}>`,
          codec: `codec::${
            type.kind === "set" ? "Set" : "Array"
          }<${item.codec}>`,
        };
      }
      case "map":
      case "dict": {
        // A std::map would lose the order, which the bytes have.
        const [key, value] = [this.ofSlot(type.key), this.ofSlot(type.value)];
        const pairs = `std::vector<std::pair<${key.type}, ${value.type}>>`;
        return {
          type: holdsItself(type) ? `codec::Recursive<${pairs}>` : pairs,
          codec: type.kind === "dict"
            ? `codec::Dict<${value.codec}>`
            : `codec::Map<${key.codec}, ${value.codec}>`,
        };
      }
      default:
        return PLAIN[type.kind];
    }
  }
}

/** C++ would negate the least int64 after reading it, and find it too large. */
export function signedLiteral(value: number | bigint): string {
  return value === -0x8000_0000_0000_0000n ? "INT64_MIN" : `${value}`;
}

export function floatLiteral(value: number): string {
  if (Number.isNaN(value)) return "static_cast<double>(NAN)";
  if (Object.is(value, -0)) return "-0.0";
  if (Math.abs(value) === Infinity) return value < 0 ? "-HUGE_VAL" : "HUGE_VAL";
  return /[.e]/.test(`${value}`) ? `${value}` : `${value}.0`;
}
