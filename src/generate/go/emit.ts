import { Scope } from "../../reflect/description/scope.ts";
import {
  aboutDeclaration,
  aboutSlot,
  comment,
  GENERATED,
} from "../comments.ts";
import type { Declaration, DeclaredMember, TypeUse } from "../model.ts";
import type { Names } from "../names.ts";
import { nestingOf } from "../nesting.ts";
import { type Codec, Codecs, functions } from "./codecs.ts";
import { enumParts } from "./enums.ts";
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
  unknownCaseType,
} from "./runtime.ts";
import { emitServices, type RouteParts } from "./service/emit.ts";
import type { ServicesPlan } from "./service/plan.ts";
import { Shapes } from "./shapes.ts";
import { type Field, type Parts, structParts } from "./structs.ts";
import { unionParts } from "./unions.ts";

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
  const hasUnknownCases = [...names.keys()].some(({ body }) =>
    body.kind === "coded" && body.unknown >= 0
  );
  const code = [
    ...services?.exported ?? [],
    ...plan ? [serviceNames(plan)] : [],
    ...emitted.map(([exported]) => exported),
    publicNames(),
    ...hasStreams ? [frameType(globalNames(names).at(-1)!)] : [],
    ...hasUnknownCases ? [unknownCaseType(unknownCaseName(names))] : [],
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

/** It gives way to the names that come from schemas. */
function unknownCaseName(names: Map<Declaration, Names>): string {
  return new Scope(globalNames(names)).claim("UnknownCase");
}

class Emitter {
  readonly codecs: Codecs;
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
    this.codecs = new Codecs(unknownCaseName(names));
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
      ? enumParts(codec, names, body)
      : body.kind === "holder"
      ? this.#holder(codec, body.slot)
      : "tag" in body
      ? unionParts(
        codec.type,
        this.#fields(body.members, names, "ofSlot"),
        body,
      )
      : structParts(
        codec.type,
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

  #holder({ type: name }: Codec, slot: TypeUse): Parts {
    const { type, stem } = this.codecs.ofField(slot);
    // A pointer or an interface cannot have methods, and a type with some would lose them.
    const isWrapped = type === "any" || !/^([a-z\d]+$|\[\]|map\[)/.test(type);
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
}
