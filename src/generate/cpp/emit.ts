import { absentIndexOf, type Code } from "../../schema/node.ts";
import {
  aboutDeclaration,
  aboutMember,
  aboutSlot,
  comment,
  GENERATED,
} from "../comments.ts";
import {
  type ChoiceBody,
  type Declaration,
  type DeclaredMember,
  type EnumBody,
  hasTextCodes,
  slotsOf,
  type TypeUse,
} from "../model.ts";
import type { Names } from "../names.ts";
import { nestingOf } from "../nesting.ts";
import { literal, quoted } from "../text.ts";
import { Codecs, INDEXES } from "./codecs.ts";
import { constantOf } from "./constants.ts";
import {
  codeTable,
  entryPoints,
  enumPrinter,
  equality,
  viewOf,
} from "./functions.ts";
import { fingerprint, oneDefinitionChecks, withoutMacros } from "./linking.ts";
import { guarded, runtime, RUNTIME_NAMESPACE } from "./runtime.ts";

/** A struct's members, the names of those that hold data, and the bodies of its functions. */
interface Parts {
  members: string[];
  fields: string[];
  read: string;
  write: string;
}

const KEPT_MEMBER =
  "  /// What a newer schema has added.\n  std::string vv_kept{};";

/** One C++17 header. Any number of them can be included together. */
export function emitCpp(
  names: Map<Declaration, Names>,
  namespace: string,
): string {
  const { ordered, recursive } = nestingOf([...names.keys()]);
  const codecs = new Codecs(names, recursive);
  const emitter = new Emitter(names, codecs);
  const body = [
    `namespace ${namespace} {`,
    `namespace vv = ::${RUNTIME_NAMESPACE};\nnamespace codec = vv::codec;\nusing vv::Error;\nusing vv::Limits;`,
    ...emitter.emit(ordered),
    oneDefinitionChecks(namespace, emitter.definitions),
    `}  // namespace ${namespace}`,
  ].join("\n\n");
  const ownNames = [...names.values()].flatMap((
    { type, members },
  ) => [
    type,
    ...members.filter((name) => name && !/^k[A-Z\d]/.test(name)) as string[],
  ]);
  return [
    GENERATED,
    `// The types at the end of this file read and write the same bytes as their
// TypeScript schemas, and refuse the same input. The transform and refine hooks
// of those do not run here. A struct keeps what a newer schema has added in
// vv_kept, and writes it back.`,
    runtime(),
    ...codecs.rules.size > 0
      ? [
        [
          `namespace ${RUNTIME_NAMESPACE} {`,
          ...codecs.rules,
          `}  // namespace ${RUNTIME_NAMESPACE}`,
        ].join("\n"),
      ]
      : [],
    guarded(
      `VARIANTVECTOR_${fingerprint(body)}`,
      withoutMacros(ownNames, body),
    ),
  ].join("\n\n") + "\n";
}

class Emitter {
  /** The code that gives each type its meaning. */
  readonly definitions = new Map<string, string>();
  readonly #names: Map<Declaration, Names>;
  readonly #codecs: Codecs;

  constructor(names: Map<Declaration, Names>, codecs: Codecs) {
    this.#names = names;
    this.#codecs = codecs;
  }

  emit(ordered: Declaration[]): string[] {
    const enums: string[] = [],
      forwards: string[] = [],
      types: string[] = [],
      aliases: string[] = [];
    const prototypes: string[] = [],
      functions: string[] = [],
      entries: string[] = [];
    const hasFallbacks = ordered.some(({ body }) =>
      slotsOf(body).some((slot) => slot?.fallback)
    );
    for (const declaration of ordered) {
      const { body, message } = declaration;
      const names = this.#names.get(declaration)!;
      const name = names.type;
      const about = comment("/// ", aboutDeclaration(name, declaration));
      if (body.kind === "alias") {
        aliases.push(
          `${about}\nusing ${name} = ${this.#names.get(body.of)!.type};`,
        );
        continue;
      }
      if (message) {
        entries.push(
          entryPoints(
            this.#codecs.ofType({ kind: "declared", declaration }),
            message,
            hasFallbacks,
          ),
        );
      }
      if (body.kind === "enum" && !hasTextCodes(body)) {
        enums.push(
          `${about}\n${enumType(names, body)}`,
          enumPrinter(name, body),
        );
        this.definitions.set(name, enumType(names, body));
        continue;
      }
      const { members, fields, read, write } = body.kind === "holder"
        ? this.#holder(body.slot)
        : body.kind === "enum"
        ? textEnum(names, body)
        : "tag" in body
        ? this.#union(body, names)
        : this.#struct(body.members, names);
      const reader = `inline bool read_struct(vv::Decoder& d, ${name}& v)`;
      const writer =
        `inline bool write_struct(vv::Encoder& e, const ${name}& v)`;
      const struct = `struct ${name} {\n${members.join("\n")}\n};`;
      forwards.push(`struct ${name};`);
      types.push(`${about}\n${struct}`);
      prototypes.push(`${reader};`, `${writer};`);
      entries.push(equality(name, fields));
      functions.push(`${reader} {\n${read}\n}`, `${writer} {\n${write}\n}`);
      this.definitions.set(name, struct + read);
    }
    return [
      ...enums,
      forwards.join("\n"),
      ...aliases,
      prototypes.join("\n"),
      ...types,
      ...entries,
      ...functions,
    ].filter(Boolean);
  }

  #holder(slot: TypeUse): Parts {
    const { codec } = this.#codecs.ofSlot(slot);
    const about = aboutSlot(slot).trim();
    return {
      members: [
        `${about && `${comment("  /// ", about)}\n`}  ${
          this.#member(slot, "value")
        }`,
      ],
      fields: ["value"],
      read: `  return ${codec}::read(d, v.value);`,
      write: `  return ${codec}::write(e, v.value);`,
    };
  }

  #member(slot: TypeUse, name: string): string {
    const { type, codec } = this.#codecs.ofSlot(slot);
    const { fallback, layout, isOptional, isNullable } = slot;
    // An initializer for what has a constructor might be instantiated while a type is incomplete.
    const needsZero = !isOptional && !isNullable &&
      (INDEXES[layout.index] === "vv::kUint" || slot.type.kind === "uuid");
    const startsEmpty = !fallback ||
      !isNullable && ["[]", "{}", '""'].includes(fallback.json) &&
        slot.type.kind !== "declared" && slot.type.kind !== "json";
    return `${type} ${name}${
      startsEmpty
        ? needsZero ? "{}" : ""
        : ` = ${
          constantOf(slot, this.#codecs) ?? `${codec}::initial<${type}>()`
        }`
    };`;
  }

  #struct(members: DeclaredMember[], names: Names): Parts {
    const parts = members.map((member, i) => {
      const step = typeof member.name === "number"
        ? `std::size_t{${member.name}}`
        : literal(member.name);
      if (!member.slot) {
        return {
          line: [],
          read: `d.retired(${step})`,
          write: `e.absent(${INDEXES[absentIndexOf(member.layout)]})`,
        };
      }
      const name = names.members[i]!;
      const field = `field<${
        this.#codecs.ofSlot(member.slot).codec
      }>(${step}, v.${name})`;
      return {
        line: `${comment("  /// ", aboutMember(name, member, "field"))}\n  ${
          this.#member(member.slot, name)
        }`,
        read: `d.${field}`,
        write: `e.${field}`,
      };
    });
    const hasSpread = members.some(({ slot }) => slot?.spread);
    const all = (...calls: string[]) =>
      `  return ${calls.join(" &&\n         ")};`;
    return {
      members: [...parts.flatMap(({ line }) => line), KEPT_MEMBER],
      fields: [
        ...names.members.filter((name) => name !== undefined),
        "vv_kept",
      ],
      read: `  vv::Frame outer;\n${
        all(
          "d.enter(outer)",
          ...parts.map(({ read }) => read),
          "d.keep_rest(v.vv_kept)",
          "d.leave(outer)",
        )
      }`,
      write:
        `  std::size_t start = 0;\n  const vv::Kept kept = e.kept_in(v.vv_kept);\n${
          all(
            `e.enter(${
              hasSpread ? 0 : `${members.length} + kept.count`
            }, start)`,
            ...parts.map(({ write }) => write),
            "e.write_kept(kept)",
            hasSpread ? "e.leave_counting(start)" : "e.leave(start)",
          )
        }`,
    };
  }

  #union(
    { kind, members, codes, unknown }: ChoiceBody,
    names: Names,
  ): Parts {
    const cases = members.map(({ slot }) =>
      slot
        ? this.#codecs.ofSlot(slot)
        : { type: "std::monostate", codec: "codec::Retired" }
    );
    const constants = members.flatMap((member, i) =>
      member.slot
        ? `${
          comment(
            "  /// ",
            aboutMember(names.members[i]!, member, "case", codes?.[i]),
          )
        }\n  static constexpr std::size_t ${names.members[i]} = ${i};`
        : []
    );
    const settings = codes ? [] : [kind === "tagged", unknown];
    const codec = `codec::${codes ? "Coded" : "Union"}<${
      [...settings, ...cases.map(({ codec }) => codec)].join(", ")
    }>`;
    const otherwise = unknown < 0
      ? ""
      : ` An unknown case is read as ${names.members[unknown]}.`;
    const keeps = unknown >= 0 && !codes;
    const more = codes ? ", v.vv_codes" : keeps ? ", &v.vv_kept" : "";
    return {
      members: [
        ...constants,
        ...codes ? [codesMember(codes)] : [],
        `  /// Its index is one of the constants.${otherwise}\n${
          variantMember(cases.map(({ type }) => type))
        }`,
        ...keeps ? [KEPT_MEMBER] : [],
      ],
      fields: keeps ? ["value", "vv_kept"] : ["value"],
      read: `  return ${codec}::read(d, v.value${more});`,
      write: `  return ${codec}::write(e, v.value${more});`,
    };
  }
}

/** With clang, libstdc++ cannot make a variant of over 256 types. */
function variantMember(types: string[]): string {
  const variant = (some: string[]) => `std::variant<${some.join(", ")}>`;
  const whole = `  ${variant(types)} value;`;
  if (types.length <= 256) return whole;
  const groups = Array.from(
    { length: Math.ceil(types.length / 128) },
    (_, i) => variant(types.slice(128 * i, 128 * (i + 1))),
  );
  return `#if defined(__clang__) && defined(__GLIBCXX__)\n  codec::Grouped<${
    groups.join(", ")
  }> value;\n#else\n${whole}\n#endif`;
}

function codesMember(codes: readonly Code[]): string {
  return `  /// The codes on the wire, in order.\n  ${
    codeTable("vv_codes", codes)
  }`;
}

function enumType(
  { type, members }: Names,
  { names, codes, isOpen }: EnumBody,
): string {
  const lines = names.map((name, i) =>
    `  /// The name ${quoted(name)}.\n  ${members[i]}${
      codes ? ` = ${codes[i]}u` : ""
    },\n`
  );
  return `enum class ${type} : std::uint${isOpen || codes ? 64 : 32}_t {\n${
    lines.join("")
  }};`;
}

/** An enum class cannot hold a string. */
function textEnum(
  { members }: Names,
  { names, codes, isOpen }: EnumBody,
): Parts {
  const constants = names.map((name, i) =>
    `  /// The name ${quoted(name)}.\n  static constexpr std::string_view ${
      members[i]
    }${viewOf(codes![i] as string)};`
  );
  const [codec, more] = isOpen
    ? ["codec::String", ""]
    : ["codec::OneOf<codec::String>", ", v.vv_codes"];
  return {
    members: [
      ...constants,
      ...isOpen ? [] : [codesMember(codes!)],
      `  /// One of the constants${
        isOpen ? ", or any other text" : ""
      }.\n  std::string code;`,
    ],
    fields: ["code"],
    read: `  return ${codec}::read(d, v.code${more});`,
    write: `  return ${codec}::write(e, v.code${more});`,
  };
}
