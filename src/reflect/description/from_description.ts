import { describe, describeThrown, mustBe } from "../../core/errors.ts";
import { DEFAULTS } from "../../core/options.ts";
import { type Result, success } from "../../core/result.ts";
import { readMessage } from "../../schema/decode.ts";
import { reportAt, type Trail } from "../../schema/errors.ts";
import { FAILED } from "../../schema/decoding.ts";
import { OffsetlessDecoding } from "../json/offsetless.ts";
import { optionalOf } from "../../schema/kinds/optional.ts";
import { isObject } from "../../schema/kinds/record.ts";
import { checkTaggedCase } from "../../schema/kinds/union.ts";
import * as s from "../../schema/mod.ts";
import {
  liveNodeOf,
  type Node,
  nodeOf,
  type PlainKind,
} from "../../schema/node.ts";
import { DEFAULT_MAX_DEPTH } from "../../schema/stack.ts";
import { Reader } from "../../wire/reader.ts";
import { DESCRIPTION_VERSION, MOST_PARTS } from "./describe.ts";
import { messageOfJson } from "../json/from_json.ts";

/** Why JSON is not a description that can be used. */
export interface DescriptionError {
  /** The kind of fault. */
  kind: "invalid-description" | "unknown-version" | "limit-exceeded";
  /** The way to the faulty part of the JSON. */
  path: (string | number)[];
  /** The cause and the place, for a person to read. */
  message: string;
}

/** The schemas of a description. Its references are lazy schemas. */
export interface Rebuilt {
  schemas: Map<string, Node>;
  shared: Map<string, Node>;
  /** The number of its schemas, fields and names. */
  parts: number;
}

const DEEPEST = 128;

/** The most references, optionals and the like around one element. */
const MOST_WRAPPERS = 64;

/** The most elements that all fallbacks together may stand for. */
const MOST_FALLBACK_WEIGHT = 2 ** 20;

const PLAIN_KINDS: Record<PlainKind, AnySchema> = {
  uint: s.uint,
  u64: s.u64,
  int: s.int,
  i64: s.i64,
  bool: s.bool,
  float: s.float,
  date: s.date,
  string: s.string,
  bytes: s.bytes,
  bits: s.bits,
  uuid: s.uuid,
  json: s.json,
};

/** What each other kind has besides `kind`. */
const PROPERTIES = {
  ref: ["name"],
  typedArray: ["type"],
  enum: ["names", "unknown"],
  record: ["fields"],
  tuple: ["items"],
  array: ["item"],
  set: ["item"],
  map: ["key", "value"],
  dict: ["value"],
  union: ["cases"],
  tagged: ["tag", "cases"],
  optional: ["schema", "fallback"],
  nullable: ["schema"],
  retired: ["schema"],
} satisfies Record<
  Exclude<Node["kind"], PlainKind | "lazy" | "transform" | "refine"> | "ref",
  string[]
>;

type AnySchema = s.Schema<unknown, never>;
type Part = Record<string, unknown>;

/** A place in the JSON. Its path is spelled out only for an error. */
interface Place {
  outer?: Place;
  step: string | number;
}

/**
 * Rebuilds schemas from their description, which is not trusted. They have no
 * `transform` or `refine` hooks.
 *
 * @example
 * ```ts
 * import { unwrap } from "@nir3x/variantvector";
 * import { fromDescription } from "@nir3x/variantvector/reflect";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const { Flag } = unwrap(fromDescription({ version: 1, schemas: { Flag: "bool" } }));
 * assertEquals(s.fromVector(Flag!, [1]), { ok: true, value: true });
 * ```
 */
export function fromDescription(
  json: unknown,
): Result<Record<string, s.Schema<unknown>>, DescriptionError> {
  const rebuilt = rebuild(json);
  return rebuilt.ok
    ? success(Object.fromEntries(rebuilt.value.schemas) as never)
    : rebuilt;
}

export function rebuild(json: unknown): Result<Rebuilt, DescriptionError> {
  const builder = new Builder();
  try {
    return success(builder.build(json));
  } catch (thrown) {
    return builder.failure(thrown);
  }
}

/** Stops by throwing, as the constructors of schemas do. */
class Builder {
  readonly #definitions = new Map<
    string,
    { json: unknown; place: Place; schema?: AnySchema }
  >();
  /** Checks that must wait until every reference can be followed. */
  readonly #checks: [Place, () => unknown][] = [];
  #place: Place | undefined;
  #fault: { kind: DescriptionError["kind"]; message: string } | undefined;
  #depth = 0;
  #parts = 0;
  #fallbackWeight = 0;

  build(json: unknown): Rebuilt {
    const { version, schemas, shared = {} } = this.#object(
      json,
      "a description",
    );
    if (version !== DESCRIPTION_VERSION) {
      this.#place = { step: "version" };
      this.#fail(
        `this release reads version ${DESCRIPTION_VERSION}, got ${
          describe(version)
        }`,
        version === undefined ? "invalid-description" : "unknown-version",
      );
    }
    const names = [
      this.#declare("schemas", schemas),
      this.#declare("shared", shared),
    ];
    const [named, unnamed] = names.map((group) =>
      new Map(group.map((name) => [name, nodeOf(this.#named(name), name)]))
    );
    for (const [place, check] of this.#checks) {
      this.#place = place;
      check();
    }
    return { schemas: named!, shared: unnamed!, parts: this.#parts };
  }

  failure(thrown: unknown): Result<never, DescriptionError> {
    const message = describeThrown(
      (thrown as Error | undefined)?.message ?? thrown,
    );
    let trail: Trail | undefined;
    for (let place = this.#place; place; place = place.outer) {
      trail = { element: -1, steps: [place.step], inner: trail };
    }
    return reportAt(
      "read description",
      this.#fault ?? { kind: "invalid-description", message },
      trail,
    );
  }

  #declare(group: string, json: unknown): string[] {
    const outer = this.#place = { step: group };
    const part = this.#object(json, group);
    const names = this.#list(Object.keys(part), group) as string[];
    for (const name of names) {
      if (this.#definitions.has(name)) {
        this.#fail(`${describe(name)} is defined twice`);
      }
      this.#definitions.set(name, {
        json: part[name],
        place: { outer, step: name },
      });
    }
    return names;
  }

  #named(name: string): AnySchema {
    const definition = this.#definitions.get(name)!;
    return definition.schema ??= this.#at(definition.place, definition.json);
  }

  #child(json: unknown, ...steps: (string | number)[]): AnySchema {
    let place = this.#place!;
    for (const step of steps) place = { outer: place, step };
    return this.#at(place, json);
  }

  #at(place: Place, json: unknown): AnySchema {
    const outer = this.#place;
    this.#place = place;
    if (++this.#depth > DEEPEST) {
      this.#fail(`it nests deeper than ${DEEPEST}`, "limit-exceeded");
    }
    this.#count(1);
    const schema = typeof json === "string" && Object.hasOwn(PLAIN_KINDS, json)
      ? PLAIN_KINDS[json as PlainKind]
      : this.#compound(this.#object(json, "a schema that is no plain kind"));
    this.#checks.push([place, nodeOf(schema, "schema").layout]);
    this.#depth--;
    this.#place = outer;
    return schema;
  }

  #compound(part: Part): AnySchema {
    const kind = part.kind as keyof typeof PROPERTIES;
    if (typeof kind !== "string" || !Object.hasOwn(PROPERTIES, kind)) {
      this.#fail(`${describe(kind)} is no known kind`);
    }
    const stray = Object.keys(part).find((key) =>
      key !== "kind" && !PROPERTIES[kind].includes(key)
    );
    if (stray !== undefined) {
      this.#fail(`${kind} has no property ${describe(stray)}`);
    }
    const child = (key: string): AnySchema => this.#child(part[key], key);
    switch (kind) {
      case "ref":
        return this.#reference(part);
      case "typedArray":
        return this.#typedArray(part.type);
      case "enum":
        return s.enumOf(this.#list(part.names, "names") as string[], {
          unknown: part.unknown as string,
        });
      case "record":
        return s.record(this.#members(part, "fields"));
      case "tuple":
        return s.tuple(
          this.#list(part.items, "items").map((item, i) =>
            this.#child(item, "items", i)
          ),
        );
      case "array":
        return s.array(child("item"));
      case "set":
        return s.set(child("item"));
      case "map":
        return s.map(child("key"), child("value"));
      case "dict":
        return s.dict(child("value"));
      case "union":
        return s.union(this.#members(part, "cases"));
      case "tagged":
        return this.#tagged(part.tag as string, this.#members(part, "cases"));
      case "optional":
        return this.#optional(
          liveNodeOf(child("schema"), "its schema"),
          part.fallback,
        );
      case "nullable":
        return s.nullable(child("schema"));
      case "retired":
        return s.retired(child("schema"));
    }
  }

  #reference(reference: Part): AnySchema {
    let part = reference;
    for (let wrappers = 0;; wrappers++) {
      if (wrappers > MOST_WRAPPERS) {
        this.#fail(
          `it refers to itself with no vector in between, or through over ${MOST_WRAPPERS} steps`,
        );
      }
      if (part?.kind === "ref") {
        const definition = this.#definitions.get(part.name as string);
        if (!definition) this.#fail(`${describe(part.name)} is not defined`);
        part = definition.json as Part;
      } else if (part?.schema === undefined) break;
      else part = part.schema as Part;
    }
    const name = reference.name as string;
    return s.lazy(() => this.#named(name));
  }

  #typedArray(type: unknown): AnySchema {
    const Type = typeof type === "string" && /^\w+\d\w*Array$/.test(type) &&
      Reflect.get(globalThis, type);
    if (!Type) {
      this.#fail(`${describe(type)} is no typed array of this runtime`);
    }
    return s.typedArray(Type);
  }

  #members(part: Part, key: string): Record<string, AnySchema> {
    const members = new Map<string, AnySchema>();
    for (const [i, json] of this.#list(part[key], key).entries()) {
      const { position, name, schema } = this.#object(json, `${key}[${i}]`);
      if (position !== i) {
        this.#fail(mustBe(`${key}[${i}].position`, `${i}`, position));
      }
      if (typeof name !== "string" || members.has(name)) {
        this.#fail(mustBe(`${key}[${i}].name`, "a unique string", name));
      }
      members.set(name, this.#child(schema, key, i, "schema"));
    }
    return Object.fromEntries(members);
  }

  #tagged(tag: string, cases: Record<string, AnySchema>): AnySchema {
    for (const [name, schema] of Object.entries(cases)) {
      this.#checks.push([
        this.#place!,
        () => checkTaggedCase(tag, { name, node: nodeOf(schema, name) }, true),
      ]);
    }
    return s.tagged(tag, cases as never);
  }

  #optional(inner: Node, json: unknown): AnySchema {
    if (json === undefined) return optionalOf(inner, undefined);
    let bytes: Uint8Array | undefined;
    const fallback = (): Uint8Array => {
      if (bytes) return bytes;
      const maxElements = MOST_FALLBACK_WEIGHT - this.#fallbackWeight;
      const message = messageOfJson(inner, json, {
        maxElements: Math.max(0, maxElements),
        maxDepth: DEFAULT_MAX_DEPTH,
      });
      return bytes = message.ok
        ? message.value
        : this.#fail(`the fallback does not fit: ${message.error.message}`);
    };
    this.#checks.push([
      { outer: this.#place!, step: "fallback" },
      () => this.#checkFallback(inner, fallback()),
    ]);
    return optionalOf(inner, fallback);
  }

  /** Fallbacks may hold fallbacks, and so stand for far more than their text. */
  #checkFallback(inner: Node, bytes: Uint8Array): void {
    const decoding = new OffsetlessDecoding(
      new Reader(bytes, DEFAULTS),
      DEFAULT_MAX_DEPTH,
    );
    decoding.maxWeight = MOST_FALLBACK_WEIGHT - this.#fallbackWeight;
    const isRead = readMessage(decoding, inner) !== FAILED;
    this.#fallbackWeight += decoding.elements + decoding.weight;
    if (this.#fallbackWeight > MOST_FALLBACK_WEIGHT) {
      this.#fail(
        `the fallbacks stand for over ${MOST_FALLBACK_WEIGHT} elements`,
        "limit-exceeded",
      );
    }
    if (!isRead) {
      this.#fail(
        `the fallback does not fit, or needs itself: ${
          decoding.reader.fault!.message
        }`,
      );
    }
  }

  #object(json: unknown, role: string): Part {
    return isObject(json)
      ? json as Part
      : this.#fail(mustBe(role, "an object", json));
  }

  #list(json: unknown, role: string): unknown[] {
    if (!Array.isArray(json)) this.#fail(mustBe(role, "an array", json));
    // A part is counted again when it is built, so a list only has to fit.
    this.#count(json.length);
    if (role !== "names") this.#parts -= json.length;
    return Array.from(json);
  }

  #count(parts: number): void {
    if ((this.#parts += parts) > MOST_PARTS) {
      this.#fail(`it has over ${MOST_PARTS} parts`, "limit-exceeded");
    }
  }

  #fail(
    message: string,
    kind: DescriptionError["kind"] = "invalid-description",
  ): never {
    this.#fault ??= { kind, message };
    throw new TypeError(message);
  }
}
