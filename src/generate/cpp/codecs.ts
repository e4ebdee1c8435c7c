// The C++ type of each slot, and the runtime's codec for it.

import { isNarrowCast } from "../../schema/bounds.ts";
import {
  absentIndexOf,
  nullIndexOf,
  type StoredForm,
  type StoredScalar,
} from "../../schema/node.ts";
import type { BoundsCheck } from "../bounds.ts";
import {
  type Declaration,
  type DeclarationBody,
  hasTextCodes,
  type ScalarKind,
  type Type,
  type TypeUse,
  widthOf,
} from "../model.ts";
import type { Names } from "../names.ts";
import { holdsItself } from "../nesting.ts";
import { capitalized } from "../text.ts";
import { fingerprint } from "./linking.ts";
import { guarded, RUNTIME_NAMESPACE } from "./runtime.ts";

export interface Pair {
  type: string;
  codec: string;
}

export const INDEXES = ["vv::kUint", "vv::kString", "vv::kBytes"];

const ONE_FORM: Record<Exclude<ScalarKind, StoredScalar>, Pair> = {
  uint: { type: "std::uint64_t", codec: "codec::Uint" },
  u64: { type: "std::uint64_t", codec: "codec::U64" },
  bool: { type: "bool", codec: "codec::Boolean" },
  variant: { type: "vv::Element", codec: "codec::AnyElement" },
  byteString: { type: "std::string", codec: "codec::ByteString" },
  string: { type: "std::string", codec: "codec::String" },
  bytes: { type: "std::vector<std::uint8_t>", codec: "codec::Numbers" },
  bits: { type: "std::vector<bool>", codec: "codec::Bits" },
  uuid: { type: "vv::Uuid", codec: "codec::UuidBytes" },
  json: { type: "std::string", codec: "codec::Json" },
};

function inForm(kind: StoredScalar, form: StoredForm | undefined): Pair {
  const signed = form ? "codec::Cast" : "codec::Zigzag";
  switch (kind) {
    case "float":
      return {
        type: form === "bits32" ? "float" : "double",
        codec: `codec::Float<${!form}>`,
      };
    case "date":
      return {
        type: form ? `vv::TimeIn<std::chrono::${form}>` : "vv::Time",
        codec: `codec::Date<${signed}>`,
      };
    default:
      return {
        type: `std::int${widthOf(form) || 64}_t`,
        codec: kind === "i64" || isNarrowCast(form)
          ? signed
          : `codec::Int<${signed}>`,
      };
  }
}

/** An enum with strings for codes is a struct. */
function codecOfDeclared(body: DeclarationBody): string {
  if (body.kind !== "enum" || hasTextCodes(body)) return "codec::Struct";
  return body.codes && !body.isOpen
    ? `codec::Codes<${body.codes.map((code) => `${code}u`).join(", ")}>`
    : `codec::Enum<${body.names.length}${body.isOpen ? ", true" : ""}>`;
}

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
    if (slot.spread) {
      const { kind, width, isFlat } = slot.spread;
      const settings = [
        `vv::Spread::k${capitalized(kind)}`,
        ...width > 1 || isFlat ? [width, isFlat] : [],
      ];
      codec = `codec::SpreadOut<${codec}, ${settings.join(", ")}>`;
    }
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
      case "declared":
        return {
          type: this.#names.get(type.declaration)!.type,
          codec: codecOfDeclared(type.declaration.body),
        };
      case "unknownCase":
        return {
          type: `vv::UnknownCase<std::${
            type.hasTextCode ? "string" : "uint64_t"
          }>`,
          codec: "codec::UnknownElements",
        };
      case "int":
      case "i64":
      case "float":
      case "date":
        return inForm(type.kind, type.form);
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
        return ONE_FORM[type.kind];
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
