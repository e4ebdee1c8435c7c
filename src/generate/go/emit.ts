import { Scope } from "../../reflect/description/scope.ts";
import { absentIndexOf } from "../../schema/node.ts";
import {
  aboutDeclaration,
  aboutMember,
  aboutSlot,
  GENERATED,
} from "../comments.ts";
import type { Body, Declaration, Member, Slot } from "../model.ts";
import { nestingOf } from "../nesting.ts";
import { capitalized, literal, quoted, wordsOf } from "../text.ts";
import { type Codec, Codecs, functions, INDEXES } from "./codecs.ts";
import { KINDS } from "./kinds.ts";
import { IMPORTS, PUBLIC_TYPES, RUNTIME_NAMES, WIRE } from "./runtime.ts";

const KEYWORDS =
  ("break case chan const continue default defer else fallthrough for func go goto if " +
    "import interface map package range return select struct switch type var")
    .split(" ");

/** Go writes these words in capitals. */
const INITIALISMS =
  "api cpu css dns html http https id ip json sql tcp tls ttl udp ui uid uri url utf8 uuid xml"
    .split(" ");

const METHODS = [
  "MarshalBinary",
  "AppendBinary",
  "UnmarshalBinary",
  "UnmarshalLimited",
];

const RETURN_ERROR = "\tif err != nil {\n\t\treturn err\n\t}";

/** A type's declaration, and the bodies of its functions. */
interface Parts {
  declaration: string;
  read: string;
  write: string;
}

export function isGoPackage(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name) && !KEYWORDS.includes(name);
}

/** One Go file, as gofmt would lay it out. */
export function emitGo(
  declarations: Declaration[],
  packageName: string,
): string {
  nestingOf(declarations);
  const emitter = new Emitter(declarations);
  const emitted = declarations.map((declaration) => emitter.emit(declaration));
  return [
    GENERATED,
    `// The types below read and write the same bytes as their TypeScript schemas,
// and refuse the same input. The transform and refine hooks of those schemas
// do not run here.`,
    `package ${packageName}`,
    IMPORTS,
    ...emitted.map(([exported]) => exported),
    PUBLIC_TYPES,
    ...emitted.flatMap(([, ...internal]) => internal),
    ...emitter.codecs.helpers,
    WIRE,
    KINDS,
  ].join("\n\n") + "\n";
}

function camelCase(...names: string[]): string {
  return names.flatMap(wordsOf).map((word) =>
    INITIALISMS.includes(word) ? word.toUpperCase() : capitalized(word)
  ).join("");
}

function exportedName(...names: string[]): string {
  return camelCase(...names).replace(/^(?![A-Z])/, "X");
}

class Emitter {
  readonly codecs = new Codecs();
  readonly #constants = new Map<Body, string[]>();

  constructor(declarations: Declaration[]) {
    const scope = new Scope(RUNTIME_NAMES);
    for (const isNested of [false, true]) {
      const group = declarations.filter((each) => each.isNested === isNested);
      for (const declaration of group) {
        this.codecs.declare(
          declaration,
          scope.claim(exportedName(...declaration.place)),
        );
      }
      for (const declaration of group) {
        const { body } = declaration;
        if (body.kind !== "enum") continue;
        const { type } = this.codecs.ofDeclaration(declaration);
        this.#constants.set(
          body,
          body.names.map((name) => scope.claim(type + camelCase(name))),
        );
      }
    }
  }

  /** What is exported, and then what is not. */
  emit(declaration: Declaration): [string, ...string[]] {
    const { body, message } = declaration;
    const codec = this.codecs.ofDeclaration(declaration);
    const comment = `// ${aboutDeclaration(codec.type, declaration)}`;
    if (body.kind === "alias") {
      return [
        `${comment}\ntype ${codec.type} = ${
          this.codecs.ofDeclaration(body.of).type
        }`,
      ];
    }
    const parts = body.kind === "enum"
      ? this.#enum(codec.type, body)
      : body.kind === "holder"
      ? this.#holder(codec.type, body.slot)
      : body.kind === "record" || body.kind === "tuple"
      ? this.#struct(codec.type, body.members)
      : this.#union(
        codec.type,
        body.members,
        body.kind === "union" ? '.within("value")' : "",
      );
    return [
      comment + parts.declaration +
      (message ? `\n\n${methods(codec, message)}` : ""),
      functions(codec, parts.read, parts.write),
    ];
  }

  #enum(type: string, body: Body & { kind: "enum" }): Parts {
    const { names, unknown } = body;
    const constants = this.#constants.get(body)!;
    const lines = constants.map((constant, i) =>
      `\t// ${constant} is ${quoted(names[i]!)}.\n\t${constant}${
        i === 0 ? ` ${type} = iota` : ""
      }`
    );
    return {
      declaration: `${
        unknown < 0 ? "" : ` An unknown name is read as ${constants[unknown]}.`
      }
type ${type} uint32

const (\n${lines.join("\n\n")}\n)

// String gives the name that the schema has for v.
func (v ${type}) String() string {
	return enumName(uint32(v), ${names.map((name) => literal(name)).join(", ")})
}`,
      read: `\treturn readEnum(d, (*uint32)(v), ${names.length}, ${unknown})`,
      write: `\treturn writeEnum(e, uint32(*v), ${names.length})`,
    };
  }

  #holder(name: string, slot: Slot): Parts {
    const { type, stem } = this.codecs.ofSlot(slot);
    // A pointer cannot have methods, and a type with some would lose them.
    const isWrapped = !/^([a-z\d]+$|\[\]|map\[)/.test(type);
    const value = isWrapped ? "&v.Value" : `(*${type})(v)`;
    return {
      declaration: `${aboutSlot(slot)}\ntype ${name} ${
        isWrapped ? `struct {\n\tValue ${type}\n}` : type
      }`,
      read: `\treturn read${stem}(d, ${value})`,
      write: `\treturn write${stem}(e, ${value})`,
    };
  }

  /** The members that are not retired get a name and a codec. */
  #fields(
    members: Member[],
  ): (Member & { field?: Codec & { name: string } })[] {
    const scope = new Scope(METHODS);
    return members.map((member) => {
      if (!member.slot) return member;
      const name = scope.claim(
        typeof member.name === "number"
          ? `Item${member.name}`
          : exportedName(member.name),
      );
      return { ...member, field: { name, ...this.codecs.ofSlot(member.slot) } };
    });
  }

  #struct(type: string, members: Member[]): Parts {
    const fields = this.#fields(members);
    const checked = (call: string, { name }: Member) =>
      `\tif err := ${call}; err != nil {\n\t\treturn err.within(${
        typeof name === "number" ? name : literal(name)
      })\n\t}`;
    const reads = fields.map(({ field, ...member }) =>
      checked(
        field ? `read${field.stem}(d, &v.${field.name})` : "d.skip()",
        member,
      )
    );
    const writes = fields.map(({ field, ...member }) =>
      field
        ? checked(`write${field.stem}(e, &v.${field.name})`, member)
        : `\t// This field is retired.\n\te.header(${
          INDEXES[absentIndexOf(member.layout)]
        }, 0)`
    );
    const lines = fields.flatMap(({ field, ...member }) =>
      field
        ? `\t// ${
          aboutMember(field.name, member, "field")
        }\n\t${field.name} ${field.type}`
        : []
    );
    return {
      declaration: `\n${structType(type, lines)}`,
      read: [
        "\touter, err := d.enter()",
        RETURN_ERROR,
        ...reads,
        "\treturn d.leave(outer)",
      ].join("\n"),
      write: [
        `\tstart, err := e.enter(${members.length})`,
        RETURN_ERROR,
        ...writes,
        "\treturn e.leave(start)",
      ].join("\n"),
    };
  }

  #union(type: string, members: Member[], within: string): Parts {
    const fields = this.#fields(members);
    const retired = [...fields.keys()].filter((i) => !fields[i]!.field);
    const each = (statement: (field: Codec & { name: string }) => string) => [
      RETURN_ERROR,
      "\tswitch position {",
      ...fields.flatMap(({ field }, i) =>
        field ? `\tcase ${i}:\n\t\t${statement(field)}` : []
      ),
      `\t}\n\tif err != nil {\n\t\treturn err${within}\n\t}`,
    ];
    const lines = fields.flatMap(({ field, ...member }) =>
      field
        ? `\t// ${
          aboutMember(field.name, member, "case")
        }\n\t${field.name} *${field.type}`
        : []
    );
    const isSet = fields.map(({ field }) =>
      field ? `v.${field.name} != nil` : "false"
    );
    return {
      declaration: ` Exactly one of its fields is set.\n${
        structType(type, lines)
      }`,
      read: [
        `\touter, position, err := d.enterCase(${
          [members.length, ...retired].join(", ")
        })`,
        ...each(({ name, type, stem }) =>
          `v.${name} = new(${type})\n\t\terr = read${stem}(d, v.${name})`
        ),
        "\treturn d.leave(outer)",
      ].join("\n"),
      write: [
        `\tstart, position, err := e.enterCase(${isSet.join(", ")})`,
        ...each(({ name, stem }) => `err = write${stem}(e, v.${name})`),
        "\treturn e.leave(start)",
      ].join("\n"),
    };
  }
}

/** Blank lines keep gofmt from aligning the fields. */
function structType(name: string, fields: string[]): string {
  return fields.length === 0
    ? `type ${name} struct{}`
    : `type ${name} struct {\n${fields.join("\n\n")}\n}`;
}

function methods({ type, stem }: Codec, message: "vector" | "single"): string {
  const isSingle = message === "single";
  return `// MarshalBinary encodes v as a message. An error is an *Error.
func (v *${type}) MarshalBinary() ([]byte, error) {
	return marshal(v)
}

// AppendBinary appends the message to b. After an error, b is as long as before.
func (v *${type}) AppendBinary(b []byte) ([]byte, error) {
	e := encoder{out: ${isSingle ? "append(b, 1), depth: 1" : "b"}}
	return e.result(b, write${stem}(&e, v))
}

// UnmarshalBinary decodes a message, and keeps no part of data. After an error,
// which is an *Error, v is unchanged.
func (v *${type}) UnmarshalBinary(data []byte) error {
	return v.UnmarshalLimited(data, DefaultLimits)
}

// UnmarshalLimited is UnmarshalBinary with other limits.
func (v *${type}) UnmarshalLimited(data []byte, limits Limits) error {
	return unmarshal(data, limits, v, ${
    isSingle ? `single(read${stem})` : `read${stem}`
  })
}`;
}
