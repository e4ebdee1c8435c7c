import { describe, mustBe } from "../../core/errors.ts";
import type { Variant } from "../../core/variant.ts";
import {
  afterIndex,
  positionsOf,
  positionsOfCodes,
  readCode,
  showCode,
} from "../codes.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { define, vectorLayout } from "../define.ts";
import type { Encoding } from "../encoding.ts";
import { elementOf } from "../errors.ts";
import {
  beneath,
  type Code,
  type Member,
  type Node,
  type NodeOf,
  nodeOf,
} from "../node.ts";
import { readElements } from "../table/read.ts";
import { readHeadless } from "../table/read_spread.ts";
import { type Table, tableOfCase } from "../table/table.ts";
import { writeCase } from "../table/write_spread.ts";
import type { Infer, InputOf, Schema } from "../types.ts";
import { uint } from "./integers.ts";
import { isObject } from "./record.ts";
import { string } from "./string.ts";
import { checkTaggedCase, refuseCase } from "./union.ts";
import { variant } from "./variant.ts";

/** @internal */
type Cases =
  | {
    readonly [name: string]: readonly [
      code: number,
      record: Schema<object, never>,
    ];
  }
  | {
    readonly [name: string]: readonly [
      code: string,
      record: Schema<object, never>,
    ];
  };

/** @internal */
// deno-lint-ignore ban-types
type Flat<T> = { [Key in keyof T]: T[Key] } & {};

/** @internal */
type CodeOf<C extends Cases> = C[keyof C] extends readonly [string, unknown]
  ? string
  : number;

/** @internal */
type CodedOutput<Tag extends string, C extends Cases, Unknown extends string> =
  | {
    [Name in keyof C]: C[Name] extends
      readonly [unknown, infer Case extends Schema<unknown, never>]
      ? [Infer<Case>] extends [never] ? never
      : Flat<{ [Key in Tag]: `${Name & (string | number)}` } & Infer<Case>>
      : never;
  }[keyof C]
  | (Unknown extends string ? Flat<
      { [Key in Tag]: Unknown } & {
        code: CodeOf<C>;
        elements: Variant<"bigint", ArrayBuffer>[];
      }
    >
    : never);

/** @internal */
type CodedInput<Tag extends string, C extends Cases, Unknown extends string> =
  | {
    [Name in keyof C]: C[Name] extends
      readonly [unknown, infer Case extends Schema<unknown, never>]
      ? [Infer<Case>] extends [never] ? never
      : { readonly [Key in Tag]: `${Name & (string | number)}` } & InputOf<Case>
      : never;
  }[keyof C]
  | (Unknown extends string ? { readonly [Key in Tag]: Unknown } & {
      readonly code: CodeOf<C>;
      readonly elements: readonly (Variant | number | ArrayBufferLike)[];
    }
    : never);

/**
 * One of several records, told apart by the property `tag`, as a vector of the
 * case's code and then its fields. With `unknown`, any other code reads as
 * `{ [tag]: unknown, code, elements }`, and is written back so.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Message = s.coded("type", { ping: [1, s.record({})], login: [7, s.record({ user: s.string })] });
 * assertEquals(s.fromVector(Message, [7, "root"]), { ok: true, value: { type: "login", user: "root" } });
 * ```
 */
function coded<
  const Tag extends string,
  C extends Cases,
  const Unknown extends string = never,
>(
  tag: Tag,
  cases: C,
  options?: { unknown?: Unknown | undefined },
): Schema<
  CodedOutput<Tag, C, NoInfer<Unknown>>,
  CodedInput<Tag, C, NoInfer<Unknown>>
> {
  if (typeof tag !== "string") {
    throw new TypeError(mustBe("tag", "a string", tag));
  }
  const shape = { tag, ...listCases(cases), unknown: options?.unknown };
  const steps = new CodedSteps(shape);
  const lookups = {
    positionOf: (name: unknown) => steps.byName.get(name),
    positionOfCode: (code: unknown) => steps.byCode.get(code),
  };
  return define({ kind: "coded", ...shape, ...lookups }, {
    layout: vectorLayout,
    write: (encoding, value) => steps.write(encoding, value),
    read: (decoding) => steps.read(decoding),
  });
}

type CodedShape = Pick<NodeOf<"coded">, "tag" | "cases" | "codes" | "unknown">;

function listCases(cases: object): Pick<CodedShape, "cases" | "codes"> {
  if (!isObject(cases)) {
    throw new TypeError(
      mustBe("cases", "an object of codes and records", cases),
    );
  }
  const members: Member[] = [];
  const codes: Code[] = [];
  for (const [name, pair] of Object.entries(cases)) {
    const role = `case ${JSON.stringify(name)}`;
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw new TypeError(mustBe(role, "a pair of a code and a record", pair));
    }
    codes.push(pair[0]);
    members.push(Object.freeze({ name, node: nodeOf(pair[1], role) }));
  }
  return { cases: Object.freeze(members), codes: Object.freeze(codes) };
}

/** The record of a case that is not retired. It throws if the case is malformed. */
export function recordOfCase(tag: string, member: Member): NodeOf<"record"> {
  // This ends a chain of lazy schemas that has no end.
  member.node.layout();
  checkTaggedCase(tag, member, true);
  return beneath(member.node, ({ kind }) => kind !== "record") as NodeOf<
    "record"
  >;
}

/** What is worked out about a case at its first use. */
interface Case {
  readonly name: string;
  readonly node: Node;
  readonly fields: readonly Member[];
  /** Undefined if the record is wrapped, and so must be read by its own step. */
  readonly table: Table | undefined;
}

const VARIANT = /* @__PURE__ */ nodeOf(variant, "an element");

class CodedSteps {
  readonly #shape: CodedShape;
  readonly byName: Map<unknown, number>;
  readonly byCode: Map<unknown, number>;
  readonly #isRetired: boolean[];

  readonly #cases: (Case | undefined)[] = [];

  constructor(shape: CodedShape) {
    const { tag, cases, codes, unknown } = this.#shape = shape;
    const names = cases.map(({ name }) => name);
    this.byName = positionsOf(names, "coded");
    this.byCode = positionsOfCodes(names, codes);
    this.#isRetired = cases.map(({ node }) => node.kind === "retired");

    for (const member of cases) checkTaggedCase(tag, member, false);
    if (unknown === undefined) return;
    if (typeof unknown !== "string" || this.byName.has(unknown)) {
      throw new TypeError(
        mustBe("unknown", "a name that no case has", unknown),
      );
    }
    if (tag === "code" || tag === "elements") {
      throw new TypeError(`With unknown, the tag cannot be ${describe(tag)}`);
    }
  }

  #caseAt(position: number): Case {
    const known = this.#cases[position];
    if (known) return known;
    const member = this.#shape.cases[position]!;
    const { tag } = this.#shape;
    const { name, node } = member;
    const { fields } = recordOfCase(tag, member);
    const table = node.kind === "record" ? tableOfCase(tag, member) : undefined;
    return this.#cases[position] = { name, node, fields, table };
  }

  write(encoding: Encoding, value: unknown): boolean {
    const { tag, codes, unknown } = this.#shape;
    const name = (value as Record<string, unknown> | undefined)?.[tag];
    if (name === unknown && name !== undefined) {
      return this.#writeUnknown(encoding, value as object);
    }
    const position = this.byName.get(name);
    if (position === undefined || this.#isRetired[position]) {
      const expected = `an object with the property ${JSON.stringify(tag)}`;
      return refuseCase(encoding, { tag, expected }, name, value);
    }
    const { node, fields } = this.#caseAt(position);
    const outerCase = encoding.caseName;
    encoding.caseName = name as string;
    try {
      return writeCase(
        encoding,
        codes[position]!,
        fields,
        () => node.write(encoding, value),
      );
    } finally {
      encoding.caseName = outerCase;
    }
  }

  #writeUnknown(encoding: Encoding, value: object): boolean {
    const { code, elements } = value as { code: Code; elements: unknown };
    if (!Array.isArray(elements)) {
      encoding.mismatch("an array", elements) || encoding.refused(elements);
      return encoding.within(1, "elements");
    }
    const { length } = elements;
    const start = encoding.enter(1 + length);
    if (start < 0) return false;
    const type = nodeOf(
      typeof this.#shape.codes[0] === "string" ? string : uint,
      "code",
    );
    if (!type.write(encoding, code)) {
      return encoding.refused(code) || encoding.within(0, "code");
    }
    if (this.byCode.has(code)) {
      return encoding.invalid(
        `${showCode(code)} belongs to a case, so it is not unknown`,
        "Must be the code of no case",
      ) ||
        encoding.within(0, "code");
    }
    const list = {
      write: (encoding: Encoding) => writeVariants(encoding, elements, length),
    };
    if (!encoding.member(list, { elements }, "elements")) {
      return encoding.within(1 + elementOf(encoding.trail), "elements");
    }
    // Like kept elements, they may be positions in a graph.
    if (length > 0) encoding.opaqueRuns++;
    return encoding.leave(start);
  }

  read(decoding: Decoding): unknown {
    const { reader } = decoding;
    const outerEnd = reader.end;
    const count = decoding.enter();
    if (count < 0) return FAILED;
    const start = reader.position;
    const code = count > 0
      ? readCode(decoding, this.#shape.codes[0]!)
      : decoding.fail(start, "vector ends", "without a code", {
        kind: "missing-field",
      });
    if (code === FAILED) return decoding.within(0);
    const position = this.byCode.get(code);
    const value = position === undefined || this.#isRetired[position]
      ? this.#readOther(decoding, start, code, count)
      : this.#readCase(decoding, position, count);
    return value === FAILED ? FAILED : decoding.leave(outerEnd, value);
  }

  #readCase(decoding: Decoding, position: number, count: number): unknown {
    const { name, node, table } = this.#caseAt(position);
    const outerCase = decoding.caseName;
    decoding.caseName = name;
    const value = table
      ? readElements(decoding, table, 1, count)
      : this.#readWrapped(decoding, name, node, count);
    decoding.caseName = outerCase;
    return value;
  }

  #readWrapped(
    decoding: Decoding,
    name: string,
    node: Node,
    count: number,
  ): unknown {
    const isInline = decoding.isInInline();
    const fields = readHeadless(decoding, node.read, {
      // The record is the same vector, and so no level deeper.
      depth: --decoding.depth,
      count: count - 1,
      prefixSize: 0,
      itemCount: -1,
      isInline,
    });
    if (fields === FAILED) {
      return decoding.within(1 + elementOf(decoding.trail));
    }
    decoding.depth++;
    return { [this.#shape.tag]: name, ...fields as object };
  }

  /** For a code that is retired or unknown, in the element at `start`. */
  #readOther(
    decoding: Decoding,
    start: number,
    code: Code | bigint,
    count: number,
  ): unknown {
    const { unknown } = this.#shape;
    const isRetired = this.byCode.has(code);
    if (isRetired || unknown === undefined) {
      decoding.invalid(
        afterIndex(decoding, start),
        showCode(code),
        isRetired ? "is retired" : "is unknown",
      );
      return decoding.within(0);
    }
    if (typeof code === "bigint") {
      decoding.fail(
        afterIndex(decoding, start),
        showCode(code),
        "is above 2^53-1",
        { kind: "overflow", value: code },
      );
      return decoding.within(0);
    }
    // The list costs memory, though it has no element of its own.
    if (!decoding.weigh(1)) return FAILED;
    const elements = [];
    for (let i = 1; i < count; i++) {
      const element = VARIANT.read(decoding);
      if (element === FAILED) return decoding.within(i, "elements", i - 1);
      elements.push(element);
    }
    return { [this.#shape.tag]: unknown, code, elements };
  }
}

function writeVariants(
  encoding: Encoding,
  elements: unknown[],
  length: number,
): boolean {
  for (let i = 0; i < length; i++) {
    if (!encoding.member(VARIANT, elements, i)) return encoding.within(i, i);
  }
  return true;
}

// Without an export list, a declaration file would export the private types too.
export { coded };
