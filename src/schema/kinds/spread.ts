import { mustBe } from "../../core/errors.ts";
import { checkFlag } from "../../core/options.ts";
import { define, vectorLayout } from "../define.ts";
import {
  beneath,
  childrenOf,
  hasSpread,
  liveNodeOf,
  type Node,
  type Spread,
  type SpreadKind,
  type SpreadSteps,
} from "../node.ts";
import { faultyElement, readSpread } from "../table/read_spread.ts";
import { spreadOut } from "../table/write_spread.ts";
import { isCollection, type Kind, traitsOf } from "../traits.ts";
import type { Schema } from "../types.ts";
import { isObject } from "./record.ts";

/**
 * A record's last field, whose elements continue the record's vector to its end.
 * It takes an array, a set, a map, a dict or a `coded`. With `flat` it takes an
 * array of records, whose fields stand in that vector too.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Command = s.record({ name: s.string, args: s.rest(s.array(s.uint)) });
 * assertEquals(s.fromVector(Command, ["add", 1, 2]), { ok: true, value: { name: "add", args: [1, 2] } });
 * ```
 */
export function rest<T, Input>(
  schema: Schema<T, Input>,
  options?: { flat?: boolean | undefined },
): Schema<T, Input> {
  return collectionOf("rest", schema, options);
}

/**
 * A record's field that is a count, and then so many items or pairs, all in the
 * record's vector. It takes an array, a set, a map or a dict, and `flat` as
 * {@linkcode rest} does.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Batch = s.record({ ids: s.counted(s.array(s.uint)), crc: s.uint });
 * assertEquals(s.fromVector(Batch, [2, 7, 8, 99]), { ok: true, value: { ids: [7, 8], crc: 99 } });
 * ```
 */
export function counted<T, Input>(
  schema: Schema<T, Input>,
  options?: { flat?: boolean | undefined },
): Schema<T, Input> {
  return collectionOf("counted", schema, options);
}

/**
 * A record's field that is a record or a `coded`, whose elements stand in the
 * outer record's vector. Further fields may follow, so all of its own are written.
 *
 * @example
 * ```ts
 * import * as s from "@nir3x/variantvector/schema";
 * import { assertEquals } from "@std/assert";
 *
 * const Tip = s.coded("tip", { none: [0, s.record({})], some: [1, s.record({ cents: s.uint })] });
 * const Sale = s.record({ extra: s.inline(Tip), crc: s.uint });
 * assertEquals(s.fromVector(Sale, [1, 50, 99]), { ok: true, value: { extra: { tip: "some", cents: 50 }, crc: 99 } });
 * ```
 */
export function inline<T, Input>(schema: Schema<T, Input>): Schema<T, Input> {
  const inner = liveNodeOf(schema, "inline's schema");
  inlineFields(inner, false);
  let isChecking = false;
  return spreadOf("inline", inner, false, () => {
    if (isChecking) throw new TypeError("An inline cannot hold itself");
    isChecking = true;
    try {
      for (const field of inlineFields(inner, true)) {
        if (field.kind === "inline") field.width();
      }
    } finally {
      isChecking = false;
    }
    return 1;
  });
}

const WRAPPERS: Kind[] = ["constrain", "refine", "transform"];

function collectionOf(
  kind: "rest" | "counted",
  schema: unknown,
  options: { flat?: boolean | undefined } = {},
): Schema<never, unknown> {
  const inner = liveNodeOf(schema, `${kind}'s schema`);
  if (!isObject(options) || "~schema" in options) {
    throw new TypeError(mustBe(`${kind}'s options`, "an object", options));
  }
  const { flat = false } = options;
  const problem = checkFlag("flat", flat);
  if (problem) throw new TypeError(problem);
  const widthOf = (resolves: boolean): number | undefined =>
    flat ? flatWidth(inner, resolves) : itemWidth(kind, inner, resolves);
  widthOf(false);
  return spreadOf(kind, inner, flat, () => widthOf(true)!);
}

/** `check` gives the width. It runs at the first use, since a lazy schema can be checked only once it is defined. */
function spreadOf(
  kind: SpreadKind,
  inner: Node,
  flat: boolean,
  check: () => number,
): Schema<never, unknown> {
  let known: number | undefined;
  const width = (): number => known ??= check();
  function refuse(role: string): never {
    const article = kind === "inline" ? "an" : "a";
    throw new TypeError(
      `${role} cannot be ${article} ${kind}, which must be a record's field`,
    );
  }
  const asMessage = (): never => refuse("A message");
  const steps = (): SpreadSteps => stepsOf(node as Spread);
  const node = define({ kind, inner, flat, width, refuse, steps }, {
    layout: () => (width(), vectorLayout()),
    write: asMessage,
    read: asMessage,
  });
  return node;
}

/** True for a rest that holds no `coded`. Where JSON or an older writer lacks it, it is read as empty. */
export function isRestCollection(node: Node): boolean {
  return node.kind === "rest" &&
    inside(node.inner, WRAPPERS, true).kind !== "coded";
}

/** Looks through these wrappers, and through lazy schemas if it `resolves`. */
function inside(node: Node, wrappers: Kind[], resolves: boolean): Node {
  return beneath(
    node,
    ({ kind }) => kind === "lazy" ? resolves : wrappers.includes(kind),
  );
}

/** Gives undefined if it stopped at a lazy schema. */
function itemWidth(
  spread: "rest" | "counted",
  inner: Node,
  resolves: boolean,
): number | undefined {
  const { kind } = inside(
    inner,
    WRAPPERS,
    resolves,
  );
  if (kind === "lazy") return;
  if (isCollection(kind)) return traitsOf(kind).measure === "pairs" ? 2 : 1;
  if (spread === "rest" && kind === "coded") return 1;
  throw new TypeError(
    `${spread} needs an array, a set, a map${
      spread === "rest" ? ", a dict or a coded" : " or a dict"
    }, got ${kind}`,
  );
}

function flatWidth(inner: Node, resolves: boolean): number | undefined {
  const array = inside(inner, ["constrain"], resolves);
  if (array.kind === "lazy") return;
  if (array.kind !== "array") {
    throw new TypeError(`flat needs an array of records, got ${array.kind}`);
  }
  const item = inside(array.item, ["refine"], resolves);
  if (item.kind === "lazy") return;
  if (item.kind === "record" && item.fields.length > 0 && !hasSpread(item)) {
    return item.fields.length;
  }
  throw new TypeError(
    "A flat item must be a record with at least one field, and no rest, counted or inline",
  );
}

/** The fields of an inline's record, or of all its cases, as far as lazy schemas show them. It throws if they do not suit. */
function inlineFields(inner: Node, resolves: boolean): Node[] {
  const core = inside(inner, WRAPPERS, resolves);
  if (core.kind === "lazy") return [];
  if (core.kind !== "record" && core.kind !== "coded") {
    throw new TypeError(`inline needs a record or a coded, got ${core.kind}`);
  }
  const records = core.kind === "record"
    ? [core]
    : childrenOf(core).map((node) => inside(node, WRAPPERS, resolves));
  const fields = records.flatMap((record) =>
    record.kind === "record" ? childrenOf(record) : []
  );
  const problem = core.kind === "record" && fields.length === 0
    ? "be an empty record"
    : core.kind === "coded" && core.unknown !== undefined
    ? "have unknown, since nothing tells where an unknown case ends"
    : fields.some(({ kind }) => kind === "rest") &&
      "hold a rest, which would take the fields that follow";
  if (problem) throw new TypeError(`An inline cannot ${problem}`);
  return fields;
}

function stepsOf(node: Spread): SpreadSteps {
  const steps: SpreadSteps = {
    node,
    isCounted: node.kind === "counted",
    isFlat: node.flat,
    isInline: node.kind === "inline",
    width: node.width(),
    read: (decoding, left, read) => readSpread(decoding, steps, left, read),
    spreadOut: (writer, start) => spreadOut(writer, start, node),
    faultyElement: (trail) => faultyElement(steps, trail),
  };
  return steps;
}
