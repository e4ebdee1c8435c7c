import { UINT } from "../../core/variant.ts";
import { correctCount } from "../../wire/correct_count.ts";
import { type Decoding, FAILED } from "../decoding.ts";
import { define, requireFunction, vectorLayout } from "../define.ts";
import type { Encoding } from "../encoding.ts";
import type { Place } from "../errors.ts";
import { defineOwn } from "../define_own.ts";
import { beneath, childrenOf, isLazy, type Node, nodeOf } from "../node.ts";
import type { Schema } from "../types.ts";
import { array } from "./array.ts";
import { uint } from "./integers.ts";
import { isUnresolved } from "./lazy.ts";
import { isObject } from "./record.ts";

/** A lazy schema can make a new one each time, without end. */
const MOST_CHECKED_PARTS = 2 ** 16;

const OUTSIDE = "a graph's ref is used outside its graph";

/**
 * Objects that may be shared and may form cycles. The value is the root. `make`
 * gives the schema of a node, a record, a `tagged` or a `coded`, in which `ref` stands for
 * another node. The bytes are a table of the nodes, with positions for the refs.
 *
 * @example
 * ```ts
 * import { unwrap } from "@nir3x/variantvector";
 * import * as s from "@nir3x/variantvector/schema";
 * import { assert } from "@std/assert";
 *
 * type Ring = { next: Ring };
 * const Ring = s.graph<Ring>((ref) => s.record({ next: ref }));
 * const ring = unwrap(s.fromVector(Ring, [Uint8Array.of(1, 0, 0)]));
 * assert(ring.next === ring);
 * ```
 */
export function graph<T extends object>(
  make: (ref: Schema<T>) => Schema<T, never>,
): Schema<T> {
  requireFunction("graph's argument", make);
  const links = new Links();
  const position = nodeOf(uint, "ref");
  const ref = define({ kind: "graphRef", inner: position }, {
    layout: position.layout,
    write: (encoding, value) => links.write(encoding, value),
    read: (decoding) => links.read(decoding),
  });
  const schema = make(ref);
  const node = nodeOf(schema, "a graph's node");
  let isChecked = false;
  const check = (): true => isChecked ||= checkNode(node, nodeOf(ref, "ref"));
  try {
    check();
  } catch (thrown) {
    // It is checked on first use instead.
    if (!isUnresolved(thrown)) throw thrown;
  }

  return define({ kind: "graph", inner: nodeOf(array(schema), "table") }, {
    layout: () => check() && vectorLayout(),
    write: (encoding, root) =>
      check() &&
      links.writing(encoding, root, (table) =>
        writeTable(encoding, node, table)),
    read(decoding) {
      check();
      const { position: start, end: outerEnd } = decoding.reader;
      const count = decoding.enter();
      if (count < 0) return FAILED;
      if (count === 0) return decoding.wrongCount(start, 0, 1);
      const root = links.reading(
        count,
        (table) => readTable(decoding, node, table, count),
      );
      return root === FAILED ? FAILED : decoding.leave(outerEnd, root);
    },
  });
}

/** The nodes that were met so far. */
interface MetNodes {
  nodes: unknown[];
  positions: Map<unknown, number>;
  /** For `validate`: the first way from the root to each. */
  places: (Place | undefined)[];
}

/** The table that a graph's refs lead into. A hook may start another meanwhile. */
class Links {
  #written: MetNodes | undefined;
  #read: { table: (object | undefined)[]; count: number } | undefined;

  writing(
    { survey }: Encoding,
    root: unknown,
    run: (table: MetNodes) => boolean,
  ): boolean {
    const outer = this.#written;
    this.#written = {
      nodes: [root],
      positions: new Map([[root, 0]]),
      places: [survey?.place],
    };
    try {
      return run(this.#written);
    } finally {
      this.#written = outer;
    }
  }

  reading(
    count: number,
    run: (table: (object | undefined)[]) => unknown,
  ): unknown {
    const outer = this.#read;
    this.#read = { table: [], count };
    try {
      return run(this.#read.table);
    } finally {
      this.#read = outer;
    }
  }

  write(encoding: Encoding, value: unknown): boolean {
    if (!this.#written) throw new TypeError(OUTSIDE);
    if (!isObject(value)) return encoding.mismatch("an object", value);
    const { nodes, positions, places } = this.#written;
    let position = positions.get(value);
    if (position === undefined) {
      positions.set(value, position = nodes.push(value) - 1);
      if (encoding.survey) places.push(encoding.survey.place);
    }
    return encoding.writer.header(UINT, 0, position);
  }

  /** A node that is still to come starts as an empty object. */
  read(decoding: Decoding): unknown {
    if (!this.#read) throw new TypeError(OUTSIDE);
    const { table, count } = this.#read;
    const start = decoding.reader.position;
    const position = decoding.index(UINT)
      ? decoding.reader.number("position")
      : -1;
    if (position < 0) return FAILED;
    if (position < count) return table[position] ??= {};
    return decoding.invalid(start, ...pastTheTable(position, count));
  }
}

export function pastTheTable(
  position: number,
  count: number,
): [subject: string, problem: string] {
  return [`position ${position}`, `is past the graph's ${count} nodes`];
}

/** Writing a node adds those that it refers to, so the order is breadth first and needs no stack. */
function writeTable(
  encoding: Encoding,
  node: Node,
  { nodes, places }: MetNodes,
): boolean {
  const { writer, survey } = encoding;
  const start = encoding.enter(0);
  if (start < 0) return false;
  const first = writer.position;
  let i = 0;
  const write: Node["write"] = (encoding, value) => {
    const { opaqueRuns } = encoding;
    // A form knows a node by the way to it, and not by its position.
    if (survey) survey.place = places[i];
    return node.write(encoding, value) &&
      (encoding.opaqueRuns === opaqueRuns ||
        encoding.invalid(
          "it holds elements of a newer schema, which may be positions that writing would change; keepUnknown: false drops them",
        ));
  };
  for (const row = { write }; i < nodes.length; i++) {
    if (!encoding.member(row, nodes, i)) return encoding.within(i, i);
  }
  correctCount(writer, first, nodes.length);
  return encoding.leave(start);
}

function readTable(
  decoding: Decoding,
  node: Node,
  table: (object | undefined)[],
  count: number,
): unknown {
  for (let i = 0; i < count; i++) {
    const value = decoding.weigh(1)
      ? node.read(decoding) as Record<PropertyKey, unknown> | typeof FAILED
      : FAILED;
    if (value === FAILED) return decoding.within(i, i);
    const awaited = table[i] as Record<PropertyKey, unknown> | undefined;
    if (!awaited) table[i] = value;
    else {
      for (const key of Reflect.ownKeys(value)) {
        if (key in awaited) defineOwn(awaited, key, value[key]);
        else awaited[key] = value[key];
      }
    }
  }
  return table[0];
}

/** Throws if a ref is where it would be looked into, or copied, before its node is read. */
function checkNode(root: Node, ref: Node): true {
  const { kind } = beneath(root, isLazy);
  if (kind !== "record" && kind !== "tagged" && kind !== "coded") {
    throw new TypeError(
      `A graph's node must be a record, a tagged or a coded, got ${kind}`,
    );
  }
  const [free, guarded] = [new Set<Node>(), new Set<Node>()];
  const pending: [Node, guard: string][] = [[root, ""]];
  for (const [node, guard] of pending) {
    // A doc is a copy of the ref, with the same steps.
    if (guard && node.read === ref.read) {
      throw new TypeError(`A graph's ref cannot be ${guard}`);
    }
    const seen = guard ? guarded : free;
    if (seen.has(node) || seen.add(node).size > MOST_CHECKED_PARTS) continue;
    childrenOf(node.plain ?? node).forEach((child, i) =>
      pending.push([child.plain ?? child, guard || guardOf(node, i)])
    );
  }
  return true;
}

function guardOf(node: Node, child: number): string {
  if (
    node.kind === "transform" || node.kind === "refine" || node.kind === "graph"
  ) return `under a ${node.kind}`;
  if (node.kind === "optional" && node.fallback) return "under a fallback";
  return node.kind === "set" || node.kind === "map" && child === 0
    ? "a key or a set's item"
    : "";
}
