import { Scope } from "../../reflect/description/scope.ts";
import {
  absentIndexOf,
  nullIndexOf,
  type PlainKind,
} from "../../schema/node.ts";
import {
  aboutDeclaration,
  aboutMember,
  aboutSlot,
  GENERATED,
} from "../comments.ts";
import type { Body, Declaration, Member, Slot, Type } from "../model.ts";
import { nestingOf } from "../nesting.ts";
import { literal, quoted } from "../text.ts";
import { KINDS } from "./kinds.ts";
import { constantName, fieldName, typeName } from "./names.ts";
import { INCLUDES, RUNTIME_NAMESPACE, WIRE } from "./runtime.ts";

/** A C++ type, and the runtime's codec for it. */
interface Pair {
  type: string;
  codec: string;
}

/** A struct's members, and the bodies of its functions. */
interface Parts {
  members: string[];
  read: string;
  write: string;
}

const INDEXES = ["vv::kUint", "vv::kString", "vv::kBytes"];

const PLAIN: Record<PlainKind, Pair> = {
  uint: { type: "std::uint64_t", codec: "codec::Uint" },
  u64: { type: "std::uint64_t", codec: "codec::U64" },
  int: { type: "std::int64_t", codec: "codec::Int" },
  i64: { type: "std::int64_t", codec: "codec::I64" },
  bool: { type: "bool", codec: "codec::Bool" },
  float: { type: "double", codec: "codec::Float" },
  date: { type: "vv::Time", codec: "codec::Date" },
  string: { type: "std::string", codec: "codec::String" },
  bytes: { type: "std::vector<std::uint8_t>", codec: "codec::Numbers" },
  bits: { type: "std::vector<bool>", codec: "codec::Bits" },
  uuid: { type: "vv::Uuid", codec: "codec::UuidBytes" },
  json: { type: "std::string", codec: "codec::String" },
};

/** One C++17 header. Any number of them can be included together. */
export function emitCpp(
  declarations: Declaration[],
  namespace: string,
): string {
  const { ordered, recursive } = nestingOf(declarations);
  const emitter = new Emitter(declarations, recursive);
  const body = [
    `namespace ${namespace} {`,
    `namespace vv = ::${RUNTIME_NAMESPACE};\nnamespace codec = vv::codec;\nusing vv::Error;\nusing vv::Limits;`,
    ...emitter.emit(ordered),
    `}  // namespace ${namespace}`,
  ].join("\n\n");
  const runtime = [
    `namespace ${RUNTIME_NAMESPACE} {`,
    WIRE,
    KINDS,
    `}  // namespace ${RUNTIME_NAMESPACE}`,
  ];
  return [
    GENERATED,
    `// The types at the end of this file read and write the same bytes as their
// TypeScript schemas, and refuse the same input, with two exceptions: the
// transform and refine hooks of those schemas do not run here, and the text of
// a json field is passed on unchecked.`,
    INCLUDES,
    guarded(`${RUNTIME_NAMESPACE.toUpperCase()}_RUNTIME`, runtime.join("\n\n")),
    guarded(`VARIANTVECTOR_${fingerprint(body)}`, body),
  ].join("\n\n") + "\n";
}

function guarded(macro: string, code: string): string {
  return `#ifndef ${macro}\n#define ${macro}\n\n${code}\n\n#endif  // ${macro}`;
}

/** FNV-1a. Two headers of one namespace need guards that differ. */
function fingerprint(text: string): string {
  let hash = 0xcbf29ce484222325n;
  for (const char of text) {
    hash = BigInt.asUintN(
      64,
      (hash ^ BigInt(char.charCodeAt(0))) * 0x100000001b3n,
    );
  }
  return hash.toString(16).toUpperCase();
}

class Emitter {
  readonly #names = new Map<Declaration, string>();
  readonly #recursive: Set<Slot>;

  constructor(declarations: Declaration[], recursive: Set<Slot>) {
    const scope = new Scope(["Error", "Limits"]);
    for (const declaration of declarations) {
      this.#names.set(declaration, scope.claim(typeName(declaration.place)));
    }
    this.#recursive = recursive;
  }

  emit(ordered: Declaration[]): string[] {
    const enums: string[] = [], forwards: string[] = [], types: string[] = [];
    const prototypes: string[] = [],
      definitions: string[] = [],
      entries: string[] = [];
    for (const declaration of ordered) {
      const { body, message } = declaration;
      const name = this.#names.get(declaration)!;
      const comment = `/// ${aboutDeclaration(name, declaration)}`;
      if (body.kind === "alias") {
        types.push(`${comment}\nusing ${name} = ${this.#names.get(body.of)};`);
        continue;
      }
      if (message) {
        entries.push(
          entryPoints(this.#ofType({ kind: "declared", declaration }), message),
        );
      }
      if (body.kind === "enum") {
        enums.push(`${comment}${enumType(name, body)}`);
        continue;
      }
      const { members, read, write } = body.kind === "holder"
        ? this.#holder(body.slot)
        : body.kind === "record" || body.kind === "tuple"
        ? this.#struct(body.members)
        : this.#union(body.members, body.kind === "tagged");
      const value = members.length > 0 ? " v" : "";
      const reader =
        `inline bool read_struct(vv::Decoder& d, ${name}&${value})`;
      const writer =
        `inline bool write_struct(vv::Encoder& e, const ${name}&${value})`;
      forwards.push(`struct ${name};`);
      types.push(
        `${comment}\nstruct ${name} {${
          members.map((member) => `\n${member}`).join("")
        }${value && "\n"}};`,
      );
      prototypes.push(`${reader};`, `${writer};`);
      definitions.push(`${reader} {\n${read}\n}`, `${writer} {\n${write}\n}`);
    }
    return [
      ...enums,
      forwards.join("\n"),
      ...types,
      prototypes.join("\n"),
      ...entries,
      ...definitions,
    ].filter(Boolean);
  }

  #holder(slot: Slot): Parts {
    const { type, codec } = this.#ofSlot(slot);
    const about = aboutSlot(slot);
    return {
      members: [
        `${about && `  ///${about}\n`}  ${type} value${initializer(slot)};`,
      ],
      read: `  return ${codec}::read(d, v.value);`,
      write: `  return ${codec}::write(e, v.value);`,
    };
  }

  #struct(members: Member[]): Parts {
    const scope = new Scope();
    const parts = members.map((member) => {
      const step = typeof member.name === "number"
        ? `std::size_t{${member.name}}`
        : literal(member.name);
      if (!member.slot) {
        return {
          line: [],
          read: `d.retired(${step})`,
          write: `e.header(${INDEXES[absentIndexOf(member.layout)]}, 0)`,
        };
      }
      const name = scope.claim(fieldName(member.name));
      const { type, codec } = this.#ofSlot(member.slot);
      const field = `field<${codec}>(${step}, v.${name})`;
      return {
        line: `  /// ${aboutMember(name, member, "field")}\n  ${type} ${name}${
          initializer(member.slot)
        };`,
        read: `d.${field}`,
        write: `e.${field}`,
      };
    });
    const all = (...calls: string[]) =>
      `  return ${calls.join(" &&\n         ")};`;
    return {
      members: parts.flatMap(({ line }) => line),
      read: `  vv::Frame outer;\n${
        all(
          "d.enter(outer)",
          ...parts.map(({ read }) => read),
          "d.leave(outer)",
        )
      }`,
      write: `  std::size_t start = 0;\n${
        all(
          `e.enter(${members.length}, start)`,
          ...parts.map(({ write }) => write),
          "e.leave(start)",
        )
      }`,
    };
  }

  #union(members: Member[], isTagged: boolean): Parts {
    const scope = new Scope();
    const cases = members.map(({ slot }) =>
      slot
        ? this.#ofSlot(slot)
        : { type: "std::monostate", codec: "codec::Retired" }
    );
    const constants = members.flatMap((member, i) => {
      if (!member.slot) return [];
      const name = scope.claim(constantName(`${member.name}`));
      return `  /// ${
        aboutMember(name, member, "case")
      }\n  static constexpr std::size_t ${name} = ${i};`;
    });
    const codec = `codec::Union<${
      [isTagged, ...cases.map(({ codec }) => codec)].join(", ")
    }>`;
    return {
      members: [
        ...constants,
        `  /// Its index is one of the constants.\n  std::variant<${
          cases.map(({ type }) => type).join(", ")
        }> value;`,
      ],
      read: `  return ${codec}::read(d, v.value);`,
      write: `  return ${codec}::write(e, v.value);`,
    };
  }

  #ofSlot(slot: Slot): Pair {
    const absent = INDEXES[absentIndexOf(slot.layout)];
    let { type, codec } = this.#ofType(slot.type);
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
      codec = `codec::Fallback<${codec}, ${absent}, ${
        slot.fallback.element.join(", ")
      }>`;
    }
    return { type, codec };
  }

  #ofType(type: Type): Pair {
    switch (type.kind) {
      case "declared": {
        const { body } = type.declaration;
        const codec = body.kind === "enum"
          ? `codec::Enum<${body.names.length}, ${body.unknown}>`
          : "codec::Struct";
        return { type: this.#names.get(type.declaration)!, codec };
      }
      case "typedArray": {
        const { item } = type;
        const spelled = item === "float32"
          ? "float"
          : item === "float64"
          ? "double"
          : `std::${item}_t`;
        return { type: `std::vector<${spelled}>`, codec: "codec::Numbers" };
      }
      case "array":
      case "set": {
        const item = this.#ofSlot(type.item);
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
        const [key, value] = [this.#ofType(type.key), this.#ofSlot(type.value)];
        return {
          type: `std::vector<std::pair<${key.type}, ${value.type}>>`,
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

/** Only for what has no constructor: another might be instantiated while a type is incomplete. */
function initializer({ type, layout, isOptional, isNullable }: Slot): string {
  return !isOptional && !isNullable &&
      (INDEXES[layout.index] === "vv::kUint" || type.kind === "uuid")
    ? "{}"
    : "";
}

function enumType(
  name: string,
  { names, unknown }: Body & { kind: "enum" },
): string {
  const scope = new Scope();
  const constants = names.map((original) =>
    scope.claim(constantName(original))
  );
  const lines = constants.map((constant, i) =>
    `  /// The name ${quoted(names[i]!)}.\n  ${constant},\n`
  );
  return `${
    unknown < 0 ? "" : ` An unknown name is read as ${constants[unknown]}.`
  }
enum class ${name} : std::uint32_t {\n${lines.join("")}};`;
}

function entryPoints(
  { type, codec }: Pair,
  message: "vector" | "single",
): string {
  const whole = message === "single" ? `codec::Single<${codec}>` : codec;
  return `/// Appends a message to out, which after an error is as it was.
inline std::optional<Error> encode(const ${type}& value, std::vector<std::uint8_t>& out,
                                   const Limits& limits = {}) {
  return vv::encode_message<${whole}>(value, out, limits);
}

/// Decodes a message into out, which after an error is as it was.
inline std::optional<Error> decode(const std::uint8_t* data, std::size_t size, ${type}& out,
                                   const Limits& limits = {}) {
  return vv::decode_message<${whole}>(data, size, out, limits);
}`;
}
