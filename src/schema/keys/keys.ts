// The keys of maps and dicts, and the items of sets, which must not repeat.

import { DEFAULTS } from "../../core/options.ts";
import { type Decoding, FAILED, type Failed } from "../decoding.ts";
import { liveNodeOf, type Node } from "../node.ts";
import { traitsOf } from "../traits.ts";
import { Crowding, FEWEST_CROWDING } from "./crowding.ts";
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
  if (traitsOf(node.kind).isOneToOne) return node;
  const elements = new ElementSet(node.layout());
  const write: Node["write"] = (encoding, key) => {
    const { writer } = encoding;
    const start = writer.position;
    return node.write(encoding, key) &&
      (elements.add(writer.buffer, start, DEFAULTS) ||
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

const stopwatches = /* @__PURE__ */ new WeakMap<Decoding, Stopwatch>();

/** Reads the keys of one collection. The caller adds each to `table`. */
export class KeyReader {
  readonly #decoding: Decoding;
  readonly #node: Node;
  readonly #table: KeyStore;
  readonly #stopwatch: Stopwatch | undefined;
  #crowding: Crowding | undefined;
  #elements: ElementSet | undefined;

  constructor(decoding: Decoding, node: Node, table: KeyStore, count: number) {
    this.#decoding = decoding;
    this.#node = node;
    this.#table = table;
    if (count < FEWEST_CROWDING) return;
    stopwatches.set(
      decoding,
      this.#stopwatch = stopwatches.get(decoding) ?? new Stopwatch(),
    );
  }

  /** Gives the next key, or `FAILED`. */
  next(): unknown {
    const decoding = this.#decoding;
    const { source, settings, position: start } = decoding.reader;
    const key = this.#node.read(decoding);
    if (key === FAILED) return FAILED;
    const isObject = Object(key) === key;
    if (
      this.#table.has(key) ||
      isObject &&
        !(this.#elements ??= new ElementSet(this.#node.layout())).add(
          source,
          start,
          settings,
        )
    ) {
      return repeatedKey(decoding, start);
    }
    if (isObject) return decoding.weigh(2) ? key : FAILED;
    return this.#crowds(key)
      ? decoding.invalid(
        start,
        "key",
        "crowds with earlier ones in an engine's hash table, beyond all chance",
      )
      : key;
  }

  #crowds(key: unknown): boolean {
    if (!this.#stopwatch || canCrowdHonestly(key)) return false;
    const isNumeric = typeof key === "number" || typeof key === "bigint";
    return isNumeric &&
        (this.#crowding ??= new Crowding()).overflowsWith(key) ||
      this.#stopwatch.runsOutWith(this.#table, key);
  }
}

/**
 * Keys that are never refused, since no guard could tell honest ones from an
 * attack. V8 hashes a long string to its length, a bigint by its low 64 bits,
 * and in some builds an index to its value, so that "4096" and "8192" crowd.
 */
function canCrowdHonestly(key: unknown): boolean {
  return typeof key === "string"
    ? key.length >= 2 ** 14 || isIndex(key)
    : typeof key === "bigint" && (key >= 2n ** 64n || key <= -(2n ** 64n));
}

/** True for a string that engines treat as an array index. */
export function isIndex(key: string): boolean {
  const first = key.charCodeAt(0);
  return first >= 0x30 && first <= 0x39 && `${Number(key) >>> 0}` === key;
}
