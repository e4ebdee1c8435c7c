// The code that reads a common element in place. It finds the element at `at`,
// with its second byte in `first`, and sets `next` to where it ends.

import { isBigEndian } from "../core/bytes.ts";
import { safeValue } from "../wire/varint_layout.ts";
import { STRING, UINT } from "../core/variant.ts";
import {
  absentIndexOf,
  isBehindLazy,
  type Node,
  nullIndexOf,
} from "../schema/node.ts";
import { Program } from "./program.ts";

/** Makes the statement that accepts a value. */
type Accept = (value: string) => string;

/** Gives no code for a kind that its own step reads as fast. */
export function shortcutFor(
  program: Program,
  node: Node,
  accept: Accept,
): string {
  switch (node.kind) {
    case "string":
      return `if (source[at] === ${STRING} && first < 0x80 && (next = at + 2 + first) <= end) {
        const text = isSmall && first <= ${LONGEST_SPELLED} && ${
        program.constant(speller())
      }(source, at + 2, first) ||
          window.decode(at + 2, next);
        if (text !== undefined) ${accept("text")}
      }`;
    case "uint":
      return number(program, accept("n"));
    case "int":
      return number(program, accept(SIGNED));
    case "date":
      return number(program, accept(`new Date(${SIGNED})`));
    case "bool":
      return number(program, `if (n < 2) ${accept("n === 1")}`);
    case "enum":
      return number(
        program,
        `if (n < ${node.names.length}) ${
          accept(`${program.constant([...node.names])}[n]`)
        }`,
      );
    case "float":
      return integer(
        accept(`${program.constant(floatAt)}(source, at + 1, next)`),
      );
    case "u64":
      return integer(
        accept(`${program.constant(bigintAt)}(source, at + 1, next)`),
      );
    case "optional":
    case "nullable": {
      if (isBehindLazy(node)) return "";
      const layout = node.layout();
      const zero = node.kind === "nullable"
        ? marker(nullIndexOf(layout), accept("null"))
        : node.fallback
        ? ""
        : marker(absentIndexOf(layout), accept("undefined"));
      return zero + shortcutFor(program, node.inner, accept);
    }
    default:
      return "";
  }
}

/** Undoes the zigzag of `n`. */
const SIGNED =
  "n < 0x8000_0000 ? n >> 1 ^ -(n & 1) : n % 2 ? -(n + 1) / 2 : n / 2";

function marker(index: number, then: string): string {
  return `if (source[at] === ${index} && first === 0) { next = at + 2; ${then} }`;
}

function integer(then: string): string {
  // `halves` is laid out for a little-endian machine.
  if (isBigEndian()) return "";
  return `if (source[at] === ${UINT} && (next = at + 2 + Math.clz32(~(first << 24))) <= end) ${then}`;
}

/** An integer of up to 49 bits, as `n`. */
function number(program: Program, then: string): string {
  return `if (source[at] === ${UINT} && first < 0xfe) {
    let n = first;
    next = at + 2;
    if (first >= 0xc0) n = (next += Math.clz32(~(first << 24))) <= end ? ${
    program.constant(safeValue)
  }(source, at + 1, next) : 0;
    else if (first >= 0x80 && ++next <= end) n = (first & 0x3f) << 8 | source[at + 2];
    if (next <= end) ${then}
  }`;
}

const halves = /* @__PURE__ */ new Int32Array(2);
const floats = /* @__PURE__ */ new Float64Array(halves.buffer);
const bigints = /* @__PURE__ */ new BigUint64Array(halves.buffer);

/** The varint's bytes, with zeros in front, are those of the float. */
function floatAt(source: Uint8Array, at: number, end: number): number {
  let low = 0;
  let high = (source[at]! & 0xff >> end - at) << 24;
  if (end - at === 9) {
    low = source[at + 1]! | source[at + 2]! << 8 | source[at + 3]! << 16 |
      source[at + 4]! << 24;
    high = source[at + 5]! | source[at + 6]! << 8 | source[at + 7]! << 16 |
      source[at + 8]! << 24;
  } else {
    while (++at < end) {
      low = low >>> 8 | high << 24;
      high = high >>> 8 | source[at]! << 24;
    }
  }
  halves[0] = low;
  halves[1] = high;
  return floats[0]!;
}

function bigintAt(source: Uint8Array, at: number, end: number): bigint {
  let high = 0;
  let low = source[at]! & 0xff >> end - at;
  while (++at < end) {
    high = high << 8 | low >>> 24;
    low = low << 8 | source[at]!;
  }
  halves[0] = low;
  halves[1] = high;
  return bigints[0]!;
}

/** Up to this length, passing each byte as an argument beats a window of its own. */
const LONGEST_SPELLED = 24;

type Spell = (source: Uint8Array, at: number, length: number) => string | false;

let spell: Spell | undefined;

/** Decodes short ASCII, for a message too small to repay a window. */
function speller(): Spell {
  if (spell) return spell;
  const names = Array.from({ length: LONGEST_SPELLED }, (_, i) => `b${i}`);
  const cases = names.map((name, i) => {
    const bytes = names.slice(0, i + 1);
    return `const ${name} = source[at + ${i}];
      if (length === ${i + 1}) return (${
      bytes.join("|")
    }) < 0x80 && String.fromCharCode(${bytes});`;
  });
  return spell = new Program().build<Spell>(`function (source, at, length) {
    if (length === 0) return false;
    ${cases.join("")}
  }`);
}
