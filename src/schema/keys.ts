// The keys of maps and dicts, and the items of sets, which must not repeat.

import { DEFAULTS, type Settings } from "../core/options.ts";
import { Reader } from "../wire/reader.ts";
import { Crowding, type Table } from "./crowding.ts";
import { FAILED, type Input } from "./input.ts";
import { liveNodeOf, type Node } from "./node.ts";
import type { Output } from "./output.ts";

/** Fewer keys than this cost little however they crowd. */
const FEWEST_WATCHED = 128;

/** Different values of these kinds always have different bytes. */
const ONE_TO_ONE = ["uint", "u64", "int", "i64", "bool", "enum", "string"];

export function keyNodeOf(schema: unknown, role: string): Node {
  const node = liveNodeOf(schema, role);
  const { form } = node.layout();
  if (form !== "scalar") {
    throw new TypeError(`${role} must be a scalar, not ${form}`);
  }
  return node;
}

/** Returns a function that writes `parent[place]` as the next key of one collection. */
export function keyWriter(
  output: Output,
  node: Node,
): (parent: object, place: number) => boolean {
  const { writer } = output;
  const elements = ONE_TO_ONE.includes(node.kind)
    ? undefined
    : new Set<string>();
  return (parent, place) => {
    const start = writer.position;
    return output.member(node, parent, place) &&
      (!elements || isNew(elements, writer.buffer, start, DEFAULTS) ||
        output.invalid("an earlier key has the same bytes"));
  };
}

/** Enters a vector of keys and values, and returns the number of pairs or -1. */
export function enterPairs(input: Input): number {
  const start = input.reader.position;
  const count = input.enter();
  if (count < 0) return -1;
  if (count % 2 === 0) return input.weigh(1) ? count / 2 : -1;
  input.wrongCount(start, count, count + 1);
  return -1;
}

/** Reads the keys of one collection. The caller adds each to `table`. */
export class KeyReader {
  readonly #input: Input;
  readonly #node: Node;
  readonly #table: Table;
  readonly #crowding: Crowding | undefined;
  #elements: Set<string> | undefined;

  constructor(input: Input, node: Node, table: Table, count: number) {
    this.#input = input;
    this.#node = node;
    this.#table = table;
    if (count >= FEWEST_WATCHED) this.#crowding = new Crowding(table, input);
  }

  next(): unknown {
    const start = this.#input.reader.position;
    const key = this.#node.read(this.#input);
    return key === FAILED ? FAILED : this.admit(key, start);
  }

  /** Gives back the key that was read at `start`, or `FAILED`. */
  admit(key: unknown, start: number): unknown {
    const input = this.#input;
    const { source, settings } = input.reader;
    const isObject = Object(key) === key;
    if (
      this.#table.has(key) ||
      isObject && !isNew(this.#elements ??= new Set(), source, start, settings)
    ) {
      return input.invalid(start, "key", "repeats an earlier one");
    }
    if (isObject) return input.weigh(2) ? key : FAILED;
    return this.#crowding?.refuses(key)
      ? input.invalid(
        start,
        "key",
        "crowds with earlier ones in the engine's hash table, beyond all chance",
      )
      : key;
  }
}

let salt: string | undefined;

/** Compares keys by their element, since a Map tells equal Dates or bytes apart. */
function isNew(
  elements: Set<string>,
  source: Uint8Array,
  start: number,
  settings: Settings,
): boolean {
  const reader = new Reader(source, settings);
  reader.position = start;
  // The salt keeps a sender from choosing the hashes of these strings.
  salt ??= Math.random().toString(36).slice(1, 8);
  return elements.size < elements.add(salt + reader.variant()).size;
}
