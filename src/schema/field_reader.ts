// Reads a record in one loop over a table of its fields. The commonest elements
// are read in place; any other goes to its field's own step, which alone
// decides what is an error.

import { viewRange } from "../core/bytes.ts";
import { type Decoding, FAILED } from "./decoding.ts";
import {
  absentIndexOf,
  isBehindLazy,
  type Member,
  type Node,
  type Steps,
} from "./node.ts";

/** An index that no element has. */
const NONE = -1;

/** The elements that a newer schema appended to a record, and the case of a union in which they were read. */
export type Kept = [
  count: number,
  elements: Uint8Array,
  caseName?: string | undefined,
];

/** Their copy has a buffer of its own, and takes as much memory as so many elements may. */
const KEPT_WEIGHT = 3;

export function fieldReader(
  members: readonly Member[],
  kept: symbol,
): Steps["read"] {
  const fields = members.map(({ name, node }) => {
    const present = node.kind === "optional" && !node.fallback
      ? node.inner
      : node;
    const layout = isBehindLazy(present) ? undefined : present.layout();
    return {
      name,
      node,
      index: layout?.index ?? NONE,
      absentIndex: layout && present !== node ? absentIndexOf(layout) : NONE,
      readAny: node.read,
      readPresent: present.read,
      isString: present.kind === "string",
      isUint: present.kind === "uint",
      isInherited: name in Object.prototype,
    };
  });
  return (decoding: Decoding) => {
    const { reader } = decoding;
    const outerEnd = reader.end;
    const count = decoding.enter();
    if (count < 0) return FAILED;
    const { source, end, window } = reader;
    const object: Record<string | symbol, unknown> = {};
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i]!;
      const at = reader.position;
      let value: unknown;
      let read = field.readAny;
      if (i < count && at + 1 < end) {
        const index = source[at];
        const first = source[at + 1]!;
        let next = at + 2;
        if (index === field.index) {
          read = field.readPresent;
          if (field.isString && first < 0x80 && next + first <= end) {
            value = window.decode(next, next += first);
          } else if (field.isUint && first < 0x80) value = first;
        } else if (index === field.absentIndex && first === 0) {
          reader.position = next;
          continue;
        }
        if (value !== undefined) reader.position = next;
      }
      if (value === undefined) {
        value = i < count ? read(decoding) : missingField(decoding, field.node);
        if (value === undefined) continue;
        if (value === FAILED) {
          return decoding.within(i, field.name);
        }
      }
      if (field.isInherited) defineOwn(object, field.name, value);
      else object[field.name] = value;
    }
    const start = reader.position;
    if (!decoding.skip(fields.length, count)) return FAILED;
    if (decoding.keepsUnknown && count > fields.length) {
      if (!decoding.weigh(KEPT_WEIGHT)) return FAILED;
      object[kept] = [
        count - fields.length,
        viewRange(source, start, reader.position).slice(),
        decoding.caseName,
      ] satisfies Kept;
    }
    return decoding.leave(outerEnd, object);
  };
}

/** The value of a field that its vector lacks. It costs memory, though no bytes. */
export function missingField(decoding: Decoding, node: Node): unknown {
  const value = decoding.missing(node);
  return value === undefined || value === FAILED || decoding.weigh(1)
    ? value
    : FAILED;
}

/** Assigning would run the `__proto__` setter, or fail on a frozen prototype. */
export function defineOwn(object: object, name: string, value: unknown): void {
  Object.defineProperty(object, name, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });
}
