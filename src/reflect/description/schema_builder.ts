// Makes schemas of the parts of a description.

import { describe, mustBe } from "../../core/errors.ts";
import { define } from "../../schema/define.ts";
import type { Place } from "../../schema/errors.ts";
import { optionalOf } from "../../schema/kinds/optional.ts";
import { checkTaggedCase } from "../../schema/kinds/union.ts";
import { unknownFieldsOf } from "../../schema/kinds/unknown_case.ts";
import * as s from "../../schema/mod.ts";
import {
  fieldNodeOf,
  liveNodeOf,
  type Node,
  type NodeOf,
  nodeOf,
} from "../../schema/node.ts";
import { bigintFromJson, floatFromJson } from "../../json/scalars.ts";
import { Fallbacks } from "./fallbacks.ts";
import { PROPERTIES, versionOf, type WordKind } from "./format.ts";
import { graphPosition, graphTable } from "./graph_table.ts";
import type { Part, Site } from "./site.ts";

type AnySchema = s.Schema<unknown, never>;

const DEEPEST = 128;

/** The most references, optionals and the like around one element. */
const MOST_WRAPPERS = 64;

const WORD_KINDS: Record<WordKind, AnySchema> = {
  uint: s.uint,
  u64: s.u64,
  int: /* @__PURE__ */ s.int("compact"),
  i64: /* @__PURE__ */ s.i64("compact"),
  bool: s.bool,
  float: /* @__PURE__ */ s.float("compact"),
  date: /* @__PURE__ */ s.date("compact"),
  string: s.string,
  bytes: s.bytes,
  bits: s.bits,
  uuid: s.uuid,
  json: s.json,
  variant: s.variant,
  byteString: s.byteString,
};

export class SchemaBuilder {
  readonly #site: Site;
  readonly #version: number;
  readonly #fallbacks: Fallbacks;
  readonly #definitions = new Map<
    string,
    { json: unknown; place: Place; schema?: AnySchema }
  >();
  /** Checks that must wait until every reference can be followed. */
  readonly #checks: [Place, () => unknown][] = [];
  #depth = 0;
  #isPaused = false;

  constructor(site: Site, version: number) {
    this.#site = site;
    this.#version = version;
    this.#fallbacks = new Fallbacks(site);
  }

  /** Makes the names in one group of the description known, and returns them. */
  declare(group: string, json: unknown): string[] {
    const site = this.#site;
    return site.at(site.below(group), () => {
      const part = site.object(json, group);
      const names = site.list(Object.keys(part), group) as string[];
      for (const name of names) {
        if (this.#definitions.has(name)) {
          site.fail(`${describe(name)} is defined twice`);
        }
        this.#definitions.set(name, {
          json: part[name],
          place: site.below(name),
        });
      }
      return names;
    });
  }

  named(name: string): AnySchema {
    const definition = this.#definitions.get(name)!;
    return definition.schema ??= this.#at(definition.place, definition.json);
  }

  child(json: unknown, ...steps: (string | number)[]): AnySchema {
    return this.#at(this.#site.below(...steps), json);
  }

  finish(): void {
    for (const [place, check] of this.#checks) this.#site.at(place, check);
  }

  #at(place: Place, json: unknown): AnySchema {
    const site = this.#site;
    return site.at(place, () => {
      if (++this.#depth > DEEPEST) {
        site.fail(`it nests deeper than ${DEEPEST}`, "limit-exceeded");
      }
      site.count(1);
      const schema = typeof json === "string" && Object.hasOwn(WORD_KINDS, json)
        ? this.#word(json as WordKind)
        : this.#compound(
          typeof json === "string"
            ? this.#refuseKind(json)
            : site.object(json, "a schema that is no plain kind"),
        );
      this.#checks.push([place, fieldNodeOf(schema, "schema").layout]);
      this.#depth--;
      return schema;
    });
  }

  #word(kind: WordKind): AnySchema {
    this.#checkVersion(kind, versionOf(kind));
    return WORD_KINDS[kind];
  }

  #checkVersion(kind: string, needed: number): void {
    if (this.#version < needed) {
      this.#site.fail(`this ${kind} needs version ${needed}`);
    }
  }

  #refuseKind(kind: unknown): never {
    const isKnown = typeof kind === "string" &&
      (Object.hasOwn(WORD_KINDS, kind) || Object.hasOwn(PROPERTIES, kind));
    this.#site.fail(
      `${describe(kind)} is ${
        isKnown ? "written in the wrong form" : "no known kind"
      }. ` +
        `A plain kind is one of the strings ${
          Object.keys(WORD_KINDS).join(", ")
        }. ` +
        `Any other is an object whose kind is one of ${
          Object.keys(PROPERTIES).join(", ")
        }`,
    );
  }

  #compound(part: Part): AnySchema {
    const kind = part.kind as keyof typeof PROPERTIES;
    if (typeof kind !== "string" || !Object.hasOwn(PROPERTIES, kind)) {
      this.#refuseKind(kind);
    }
    this.#site.only(part, kind, ["kind", ...PROPERTIES[kind]]);
    this.#checkVersion(kind, versionOf(part));
    const child = (key: string): AnySchema => this.child(part[key], key);
    switch (kind) {
      case "ref":
        return this.#reference(part);
      case "typedArray":
        return this.#typedArray(part.type);
      case "enum":
        return this.#enum(this.#site.list(part.names, "names"), part);
      case "record":
        return s.record(this.#members(part, "fields"));
      case "tuple":
        return s.tuple(
          this.#site.list(part.items, "items").map((item, i) =>
            this.child(item, "items", i)
          ),
        );
      case "array":
        return s.array(child("item"));
      case "set":
        return s.set(child("item"));
      case "graph":
        return graphTable(child("item"));
      case "graphRef":
        return graphPosition();
      case "map":
        return s.map(child("key"), child("value"));
      case "dict":
        return s.dict(child("value"));
      case "union":
      case "tagged":
        return this.#union(part);
      case "constrain": {
        const { min, max, minLength, maxLength } = part;
        return s.constrain(
          child("schema") as never,
          {
            min: limitOf(min),
            max: limitOf(max),
            minLength,
            maxLength,
          } as never,
        );
      }
      case "doc":
        return s.doc(child("schema"), part.text as string);
      case "optional":
        return this.#optional(
          liveNodeOf(child("schema"), "its schema"),
          part,
        );
      case "nullable":
        return s.nullable(child("schema"));
      case "retired":
        return s.retired(child("schema"));
      case "storedAs":
        return this.#form(nodeOf(child("schema"), "its schema"), part.form);
      case "codedEnum":
        return this.#enum(
          this.#byName(part, "names", ({ code }) => code),
          part,
        );
      case "coded":
        return this.#coded(part);
      case "rest":
      case "counted":
        return s[kind](child("schema"), { flat: part.flat as boolean });
      case "inline":
        return s.inline(child("schema"));
    }
  }

  #reference(reference: Part): AnySchema {
    let part = reference;
    for (let wrappers = 0;; wrappers++) {
      if (wrappers > MOST_WRAPPERS) {
        this.#site.fail(
          `it refers to itself with no vector in between, or through over ${MOST_WRAPPERS} steps`,
        );
      }
      if (part?.kind === "ref") {
        const definition = this.#definitions.get(part.name as string);
        if (!definition) {
          this.#site.fail(`${describe(part.name)} is not defined`);
        }
        part = definition.json as Part;
      } else if (part?.schema === undefined) break;
      else part = part.schema as Part;
    }
    const name = reference.name as string;
    return s.lazy(() => this.#isPaused ? undefined as never : this.named(name));
  }

  #form({ kind, doc }: Node, form: unknown): AnySchema {
    const hasForms = kind === "float" || kind === "int" || kind === "i64" ||
      kind === "date";
    if (hasForms && !doc && form !== "compact") return s[kind](form as never);
    this.#site.fail(
      'storedAs needs a bare float, int, i64 or date, and a form but "compact"',
    );
  }

  /** Formats 1 to 4 name what an unknown code reads as. Such an enum opens as an open one. */
  #enum(choices: object, { open, unknown }: Part): AnySchema {
    const schema = s.enumOf(choices as string[], {
      open: (open === undefined ? unknown !== undefined : open) as boolean,
    });
    if (unknown === undefined) return schema;
    const node = nodeOf(schema, "enum") as NodeOf<"enum">;
    if (open !== undefined || node.positionOf(unknown) === undefined) {
      this.#site.fail(
        mustBe("unknown", "one of the names, without open", unknown),
      );
    }
    return define({ ...node, hadUnknown: true }, node);
  }

  #typedArray(type: unknown): AnySchema {
    const Type = typeof type === "string" && /^\w+\d\w*Array$/.test(type) &&
      Reflect.get(globalThis, type);
    if (!Type) {
      this.#site.fail(`${describe(type)} is no typed array of this runtime`);
    }
    return s.typedArray(Type);
  }

  /** What `read` makes of each entry of a list, by the entry's name. */
  #byName<T>(
    part: Part,
    key: string,
    read: (entry: Part, i: number) => T,
  ): Record<string, T> {
    const entries = new Map<string, T>();
    for (const [i, json] of this.#site.list(part[key], key).entries()) {
      const entry = this.#site.object(json, `${key}[${i}]`);
      const { name } = entry;
      if (typeof name !== "string" || entries.has(name)) {
        this.#site.fail(mustBe(`${key}[${i}].name`, "a unique string", name));
      }
      entries.set(name, read(entry, i));
    }
    return Object.fromEntries(entries);
  }

  #members(part: Part, key: string): Record<string, AnySchema> {
    return this.#byName(
      part,
      key,
      ({ position, schema }, i) =>
        position === i
          ? this.child(schema, key, i, "schema")
          : this.#site.fail(mustBe(`${key}[${i}].position`, `${i}`, position)),
    );
  }

  #coded(part: Part): AnySchema {
    const tag = part.tag as string;
    const cases = this.#byName(part, "cases", ({ code, name, schema }, i) => {
      const record = this.child(schema, "cases", i, "schema");
      const member = { name: name as string, node: nodeOf(record, "a case") };
      this.#checks.push([
        this.#site.place!,
        () => checkTaggedCase(tag, member, true),
      ]);
      return [code as number, record as s.Schema<object, never>] as const;
    });
    return s.coded(tag, cases, { unknown: part.unknown as string });
  }

  #union(part: Part): AnySchema {
    const { kind, tag, unknown } = part as Record<string, string>;
    const cases = this.#members(part, "cases");
    for (const [name, schema] of Object.entries(cases)) {
      const member = { name, node: nodeOf(schema, name) };
      if (kind === "tagged") {
        this.#checks.push([
          this.#site.place!,
          () => checkTaggedCase(tag!, member, true),
        ]);
      }
      if (name === unknown) {
        this.#checks.push([this.#site.place!, () => unknownFieldsOf(member)]);
      }
    }
    // Its own check of the unknown case must not follow a reference into a part that is being built.
    this.#isPaused = true;
    const union = kind === "tagged"
      ? s.tagged(tag!, cases as never, { unknown })
      : s.union(cases, { unknown });
    this.#isPaused = false;
    return union;
  }

  #optional(inner: Node, { fallback: json, refusesNull }: Part): AnySchema {
    if (
      refusesNull !== undefined && (refusesNull !== true || json !== undefined)
    ) {
      this.#site.fail(
        mustBe("refusesNull", "true, without a fallback", refusesNull),
      );
    }
    if (json === undefined) return optionalOf(inner, undefined, refusesNull);
    let bytes: Uint8Array | undefined;
    const fallback = (): Uint8Array =>
      bytes ??= this.#fallbacks.bytesOf(inner, json);
    this.#checks.push([
      this.#site.below("fallback"),
      () => this.#fallbacks.check(inner, fallback()),
    ]);
    return optionalOf(inner, fallback);
  }
}

/** A bound that is no JSON number is a string: the digits of a bigint, or an infinity. */
function limitOf(json: unknown): unknown {
  return typeof json === "string"
    ? bigintFromJson(json) ?? floatFromJson(json) ?? json
    : json;
}
