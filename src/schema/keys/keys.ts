// The keys of maps and dicts, and the items of sets, which must not repeat.

import { type Decoding, FAILED, type Failed } from "../decoding.ts";
import { liveNodeOf, type Node } from "../node.ts";
import { traitsOf } from "../traits.ts";
import { Crowding, CRUDE_MEETINGS, FEWEST_CROWDING } from "./crowding.ts";
import { ElementSet } from "./element_set.ts";
import { type KeyStore, Stopwatch } from "./stopwatch.ts";

export function keyNodeOf(schema: unknown, role: string): Node {
  const node = liveNodeOf(schema, role);
  const { form, index } = node.layout();
  if (index < 0) throw new TypeError(`${role} cannot be a variant`);
  if (form !== "scalar") {
    throw new TypeError(`${role} must be a scalar, not ${form}`);
  }
  return node;
}

/** The schema with which to write the keys of one collection. It refuses one that repeats. */
export function uniqueKeys(node: Node): Pick<Node, "write"> {
  const isOneToOne = node.kind === "enum"
    ? !node.isOpen
    : traitsOf(node.kind).isOneToOne;
  if (isOneToOne) return node;
  const elements = new ElementSet(node.layout());
  const write: Node["write"] = (encoding, key) => {
    const { writer } = encoding;
    const start = writer.position;
    return node.write(encoding, key) &&
      (elements.add(writer.buffer, start) ||
        encoding.invalid("an earlier key has the same bytes"));
  };
  return { write };
}

/** Enters a vector of keys and values, and returns the number of pairs or -1. */
export function enterPairs(decoding: Decoding): number {
  const start = decoding.reader.position;
  const count = decoding.enter();
  if (count < 0) return -1;
  if (count % 2 === 0) return decoding.weigh(1) ? count / 2 : -1;
  decoding.wrongCount(start, count, count + 1);
  return -1;
}

export function repeatedKey(decoding: Decoding, start: number): Failed {
  return decoding.invalid(start, "key", "repeats an earlier one");
}

/** What all the collections of one message may lose to crowding. */
interface Allowance {
  meetingsLeft: number;
  readonly stopwatch: Stopwatch;
}

const allowances = /* @__PURE__ */ new WeakMap<Decoding, Allowance>();

const CROWDS =
  "crowds with earlier ones in an engine's hash table; to open stored keys, " +
  "read a set as an array, and a map as a record with a flat rest of keys and values";

/** Reads the keys of one collection. The caller adds each to `table`. */
export class KeyReader {
  readonly #decoding: Decoding;
  readonly #node: Node;
  readonly #table: KeyStore;
  readonly #stopwatch: Stopwatch | undefined;
  readonly #crowding: Crowding | undefined;
  #elements: ElementSet | undefined;

  constructor(decoding: Decoding, node: Node, table: KeyStore, count: number) {
    this.#decoding = decoding;
    this.#node = node;
    this.#table = table;
    if (count < FEWEST_CROWDING) return;
    const allowance = allowances.get(decoding) ??
      { meetingsLeft: CRUDE_MEETINGS, stopwatch: new Stopwatch() };
    allowances.set(decoding, allowance);
    this.#stopwatch = allowance.stopwatch;
    const isObject = !(table instanceof Map || table instanceof Set);
    this.#crowding = new Crowding(allowance, isObject);
  }

  /** Gives the next key, or `FAILED`. */
  next(): unknown {
    const decoding = this.#decoding;
    const { source, position: start } = decoding.reader;
    const key = this.#node.read(decoding);
    if (key === FAILED) return FAILED;
    const isObject = Object(key) === key;
    if (
      this.#table.has(key) ||
      isObject &&
        !(this.#elements ??= new ElementSet(this.#node.layout())).add(
          source,
          start,
        )
    ) {
      return repeatedKey(decoding, start);
    }
    if (isObject) return decoding.weigh(2) ? key : FAILED;
    const crowds = this.#crowding?.overflowsWith(key) ||
      this.#stopwatch?.runsOutWith(this.#table, key);
    return crowds ? decoding.invalid(start, "key", CROWDS) : key;
  }
}
