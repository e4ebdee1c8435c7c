import { Scope } from "../../reflect/description/scope.ts";
import { absentIndexOf } from "../../schema/node.ts";
import {
  aboutDeclaration,
  aboutMember,
  aboutSlot,
  comment,
  GENERATED,
} from "../comments.ts";
import {
  type Declaration,
  type DeclarationBody,
  type DeclaredMember,
  EMPTY_RECORD,
  type TypeUse,
} from "../model.ts";
import type { Names } from "../names.ts";
import { nestingOf } from "../nesting.ts";

import { literal, quoted } from "../text.ts";
import { allOf, type Codec, Codecs, functions, INDEXES } from "./codecs.ts";
import {
  binaryMethods,
  jsonMethods,
  type Methods,
  replyMethod,
} from "./methods.ts";
import {
  frameType,
  importsFor,
  publicNames,
  runtimeFor,
  serviceNames,
} from "./runtime.ts";
import { emitServices, type RouteParts } from "./service/emit.ts";
import type { ServicesPlan } from "./service/plan.ts";
import { Shapes } from "./shapes.ts";

/** A type's declaration, the bodies of its functions, and its own methods. */
interface Parts {
  /** What its comment says besides. */
  about?: string;
  declaration: string;
  read: string;
  write: string;
  methods?: Methods;
  /** A table that those need. */
  table?: string;
}

type Field = DeclaredMember & { field?: Codec & { name: string } };

interface GoOptions {
  json: boolean;
  hasStreams: boolean;
  /** Set if services get handlers and clients. */
  plan?: ServicesPlan | undefined;
}

/** One Go file, as gofmt would lay it out. */
export function emitGo(
  names: Map<Declaration, Names>,
  packageName: string,
  { json, hasStreams, plan }: GoOptions,
): string {
  // It throws for a type that would contain itself.
  nestingOf([...names.keys()]);
  const emitter = new Emitter(names, json, plan !== undefined);
  const emitted = [...names.keys()].map((declaration) =>
    emitter.emit(declaration)
  );
  const services = plan && emitServices(plan, emitter.parts(), json);
  const code = [
    ...services?.exported ?? [],
    ...plan ? [serviceNames(plan)] : [],
    ...emitted.map(([exported]) => exported),
    publicNames(),
    ...hasStreams ? [frameType(globalNames(names).at(-1)!)] : [],
    ...services?.internal ?? [],
    ...emitted.flatMap(([, ...internal]) => internal),
    ...emitter.codecs.helpers,
    ...json || plan ? [emitter.shapes.table()] : [],
    ...runtimeFor(json, plan),
  ].join("\n\n");
  return [
    GENERATED,
    `// The types below read and write the same bytes as their TypeScript schemas, and
// refuse the same input. The transform and refine hooks of those do not run here.
// A struct keeps what a newer schema has added, and writes it back.`,
    "//lint:file-ignore U1000 The linker drops what these types do not use.",
    `package ${packageName}`,
    importsFor(code),
    code,
  ].join("\n\n") + "\n";
}

/** The exported names that come from schemas, and last that of a stream's frame. */
export function globalNames(names: Map<Declaration, Names>): string[] {
  const all = [...names].flatMap(([{ body }, { type, members }]) =>
    body.kind === "enum" ? [type, ...members as string[]] : type
  );
  // A field of that name takes it too.
  const fields = [...names.values()].flatMap(({ members }) =>
    members.map(String)
  );
  return [...all, new Scope([...all, ...fields]).claim("VariantVectorFrame")];
}

class Emitter {
  readonly codecs = new Codecs();
  #shapes: Shapes | undefined;
  readonly #withJson: boolean;
  readonly #names: Map<Declaration, Names>;
  readonly #withServices: boolean;

  constructor(
    names: Map<Declaration, Names>,
    withJson: boolean,
    withServices: boolean,
  ) {
    this.#names = names;
    for (const [declaration, { type }] of names) {
      this.codecs.declare(declaration, type);
    }
    this.#withServices = withServices;
    this.#withJson = withJson;
  }

  /** Only the JSON form and services need them. */
  get shapes(): Shapes {
    return this.#shapes ??= new Shapes([...this.#names.keys()]);
  }

  parts(): RouteParts {
    const byPlace = new Map(
      [...this.#names.keys()].flatMap((declaration) =>
        declaration.schemas.map((place) => [place, declaration] as const)
      ),
    );
    return (place) => {
      const declaration = byPlace.get(place)!;
      const { body, message } = declaration;
      const shape = this.shapes.positionOf(
        body.kind === "alias" ? body.of : declaration,
      );
      return {
        type: this.codecs.ofDeclaration(declaration).type,
        form: `vvForm{${shape}, ${message === "single" ? 1 : 0}}`,
      };
    };
  }

  /** What is exported, and then what is not. */
  emit(declaration: Declaration): [string, ...string[]] {
    const { body, message } = declaration;
    const codec = this.codecs.ofDeclaration(declaration);
    const names = this.#names.get(declaration)!;
    if (body.kind === "alias") {
      return [
        `${
          comment("// ", aboutDeclaration(codec.type, declaration))
        }\ntype ${codec.type} = ${this.codecs.ofDeclaration(body.of).type}`,
      ];
    }
    const parts = body.kind === "enum"
      ? this.#enum(codec, names, body)
      : body.kind === "holder"
      ? this.#holder(codec, body.slot)
      : "tag" in body
      ? this.#union(
        codec.type,
        this.#fields(body.members, names, "ofSlot"),
        body,
      )
      : this.#struct(
        codec,
        this.#fields(body.members, names, "ofField"),
      );
    const isVector = body.kind === "holder"
      ? body.slot.layout.form === "vector" && message !== "single"
      : body.kind !== "enum";
    const whole = message === "single" ? this.codecs.single(codec) : codec;
    const methods = {
      ...parts.methods,
      ...message && binaryMethods(whole),
      ...message && this.#withServices && replyMethod(whole),
      ...this.#withJson &&
        jsonMethods(codec, this.shapes.positionOf(declaration), isVector),
    } as Methods;
    const taken = body.kind === "enum" ? [] : names.members;
    return [
      [
        `${
          comment(
            "// ",
            aboutDeclaration(codec.type, declaration) + (parts.about ?? ""),
          )
        }\n${parts.declaration}`,
        ...Object.entries(methods).filter(([name]) => !taken.includes(name))
          .map(([, code]) => code),
      ].join("\n\n"),

      functions(codec, parts.read, parts.write),
      ...parts.table ? [parts.table] : [],
    ];
  }

  #enum(
    { type, stem }: Codec,
    { members }: Names,
    { names, isOpen }: DeclarationBody & { kind: "enum" },
  ): Parts {
    const constants = names.map((name, i) =>
      `\t// ${members[i]} is ${quoted(name)}.\n\t${members[i]}${
        i === 0 ? ` ${type} = iota` : ""
      }`
    );
    return {
      declaration: `type ${type} uint${isOpen ? 64 : 32}\n\nconst (\n${
        constants.join("\n")
      }\n)`,
      read: isOpen
        ? "\treturn vvReadU64(d, (*uint64)(v))"
        : `\treturn vvReadEnum(d, (*uint32)(v), ${names.length})`,
      write: isOpen
        ? "\treturn vvWriteU64(e, (*uint64)(v))"
        : `\treturn vvWriteEnum(e, uint32(*v), ${names.length})`,
      methods: {
        String:
          `// String gives the name that the schema has for v, or else its number.
func (v ${type}) String() string {
	return vvEnumName(uint64(v), vvNamesOf${stem})
}`,
      },
      table: `var vvNamesOf${stem} = []string{${
        names.map((name) => literal(name)).join(", ")
      }}`,
    };
  }

  #holder({ type: name }: Codec, slot: TypeUse): Parts {
    const { type, stem } = this.codecs.ofField(slot);
    // A pointer cannot have methods, and a type with some would lose them.
    const isWrapped = !/^([a-z\d]+$|\[\]|map\[)/.test(type);
    const value = isWrapped ? "&v.Value" : `(*${type})(v)`;
    return {
      about: aboutSlot(slot),
      declaration: `type ${name} ${
        isWrapped ? `struct {\n\tValue ${type}\n}` : type
      }`,
      read: `\treturn vvRead${stem}(d, ${value})`,
      write: `\treturn vvWrite${stem}(e, ${value})`,
    };
  }

  /** The members that are not retired get a name and a codec. */
  #fields(
    members: DeclaredMember[],
    names: Names,
    codecOf: "ofField" | "ofSlot",
  ): Field[] {
    return members.map((member, i) =>
      member.slot
        ? {
          ...member,
          field: {
            name: names.members[i]!,
            ...this.codecs[codecOf](member.slot),
          },
        }
        : member
    );
  }

  #struct({ type }: Codec, fields: Field[]): Parts {
    const step = ({ name }: DeclaredMember) =>
      typeof name === "number" ? name : literal(name);
    const reads = fields.map((member) =>
      `(${
        member.field
          ? `vvRead${member.field.stem}(d, &v.${member.field.name})`
          : "d.skip()"
      } || d.within(${step(member)}))`
    );
    const writes = fields.map((member) =>
      member.field
        ? `(vvWrite${member.field.stem}(e, &v.${member.field.name}) || e.within(${
          step(member)
        }))`
        : `e.header(${INDEXES[absentIndexOf(member.layout)]}, 0)`
    );
    return {
      declaration: structType(type, fields, "field", true),
      read: `\tvar outer vvFrame\n${
        allOf(
          "d.enter(&outer)",
          ...reads,
          "(d.left == 0 || d.keepRest(&v.vvKept))",
          "d.leave(outer)",
        )
      }`,
      write: `\tvar start int\n\textra, kept := e.keptIn(v.vvKept)\n${
        allOf(
          `e.enter(${fields.length}+extra, &start)`,
          ...writes,
          "(extra == 0 || e.writeKept(kept))",
          "e.leave(start)",
        )
      }`,
    };
  }

  #union(
    type: string,
    fields: Field[],
    { kind, unknown }: DeclarationBody & { kind: "union" | "tagged" },
  ): Parts {
    const within = (side: string) =>
      kind === "union" ? `(ok || ${side}.within("value"))` : "ok";
    const each = (statement: (field: Codec & { name: string }) => string) =>
      fields.flatMap(({ field }, i) =>
        field ? `\tcase ${i}:\n\t\t${statement(field)}` : []
      );
    const read = ({ name, stem }: Codec & { name: string }) =>
      `vvNew(d, &v.${name}) && vvRead${stem}(d, v.${name})`;
    const retired = [...fields.keys()].filter((i) => !fields[i]!.field);
    const otherwise = fields[unknown]?.field;
    const printed = fields.flatMap(({ field, name }) =>
      field
        ? `\tcase v.${field.name} != nil:\n\t\treturn vvShowCase(${
          literal(`${name}`)
        }, v.${field.name})`
        : []
    );
    return {
      about: ` Exactly one of its fields is set.${
        otherwise ? ` An unknown case is read as ${otherwise.name}.` : ""
      }`,
      declaration: structType(type, fields, "case", otherwise !== undefined),
      read: [
        "\tvar outer vvFrame\n\tvar position uint64",
        `\tok := d.enterCase(&outer, &position, ${
          [fields.length, otherwise !== undefined, ...retired].join(", ")
        })`,
        "\tif !ok {\n\t\treturn false\n\t}\n\tswitch position {",
        ...each((field) => `ok = ${read(field)}`),
        ...otherwise
          ? [
            `\tdefault:\n\t\tif ok = d.keepCase(&v.vvKept); ok {\n\t\t\tsaved := d.instead(${
              literal(EMPTY_RECORD)
            })\n\t\t\tok = d.resume(&saved, ${read(otherwise)})\n\t\t}`,
          ]
          : [],
        `\t}\n\treturn ${within("d")} && d.leave(outer)`,
      ].join("\n"),
      write: [
        "\tvar start, position int\n\touterCase := e.inCase",
        `\tok := e.enterCase(&start, &position, ${
          fields.map(({ field }) => field ? `v.${field.name} != nil` : "false")
            .join(", ")
        })`,
        "\tif !ok {\n\t\treturn false\n\t}\n\tswitch position {",
        ...each((field) => {
          const write = `ok = vvWrite${field.stem}(e, v.${field.name})`;
          return field !== otherwise
            ? write
            : `if extra, kept := e.keptIn(v.vvKept); extra > 0 {
			ok = vvWriteUnknown(e, start, kept, v.${field.name}, vvRead${field.stem}, vvWrite${field.stem})
		} else {
			${write}
		}`;
        }),
        `\t}\n\te.inCase = outerCase\n\treturn ${
          within("e")
        } && e.leave(start)`,
      ].join("\n"),
      methods: {
        String:
          `// String gives the case that is set, with its value.\nfunc (v ${type}) String() string {\n\tswitch {\n${
            printed.map((line) => `${line}\n`).join("")
          }\t}\n\treturn "<unset>"\n}`,
      },
    };
  }
}

/** A comment before each field keeps gofmt from aligning them. */
function structType(
  name: string,
  fields: Field[],
  role: "field" | "case",
  keeps: boolean,
): string {
  const prefix = role === "case" ? "*" : "";
  const lines = fields.flatMap(({ field, ...member }) =>
    field
      ? `${
        comment("\t// ", aboutMember(field.name, member, role))
      }\n\t${field.name} ${prefix}${field.type}`
      : []
  );
  if (keeps) {
    lines.push(
      "\t// vvKept is what a newer schema has added.\n\tvvKept string",
    );
  }
  return lines.length === 0
    ? `type ${name} struct{}`
    : `type ${name} struct {\n${lines.join("\n")}\n}`;
}
