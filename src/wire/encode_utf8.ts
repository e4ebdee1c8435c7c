import { IS_DENO, isWorkerd } from "../core/runtime.ts";

export type Utf8Write = (
  this: Uint8Array,
  text: string,
  offset: number,
  room: number,
) => number;

/**
 * Buffer's encoder, which needs no view of its target and so beats a loop from
 * about 24 characters. Those of Deno and workerd are slow.
 */
export const utf8Write: Utf8Write | false = /* @__PURE__ */ findUtf8Write();

function findUtf8Write(): Utf8Write | false {
  const global = globalThis as {
    Buffer?: { prototype?: { utf8Write?: Utf8Write } };
  };
  return !IS_DENO && !isWorkerd() && global.Buffer?.prototype?.utf8Write ||
    false;
}

/**
 * Encodes text, given 3 bytes of room per UTF-16 unit. Returns the end, or
 * `~position` for a lone surrogate.
 */
export function putText(
  target: Uint8Array,
  at: number,
  text: string,
  from: number,
): number {
  // Looked up once, as in `Writer.string`.
  const { charCodeAt } = String.prototype;
  for (let i = from, length = text.length; i < length; i++) {
    let code = charCodeAt.call(text, i);
    if (code < 0x80) {
      target[at++] = code;
      continue;
    }
    if (code < 0x800) {
      target[at++] = 0xc0 | code >> 6;
    } else {
      if (code >> 11 !== 0xd800 >> 11) {
        target[at++] = 0xe0 | code >> 12;
      } else {
        code = text.codePointAt(i++)!;
        if (code < 0x10000) return -i;
        target[at++] = 0xf0 | code >> 18;
        target[at++] = 0x80 | code >> 12 & 0x3f;
      }
      target[at++] = 0x80 | code >> 6 & 0x3f;
    }
    target[at++] = 0x80 | code & 0x3f;
  }
  return at;
}
