import { classOf, mustBe } from "./errors.ts";

/** Up to this size, a loop copies faster than `set` gets going. */
const SHORT_COPY = 32;

/** True for a Uint8Array or Buffer of any realm, and for no imitation. */
export function isUint8Array(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) &&
    (value instanceof Uint8Array || classOf(value) === "Uint8Array");
}

/** True if the memory is gone, which otherwise looks like having no bytes. */
export function isDetached(bytes: Pick<Uint8Array, "length" | "at">): boolean {
  if (bytes.length > 0) return false;
  try {
    bytes.at(0);
    return false;
  } catch {
    return true;
  }
}

/** True for an ArrayBuffer or a SharedArrayBuffer of any realm. */
export function isBuffer(value: unknown): value is ArrayBufferLike {
  return classOf(value).endsWith("ArrayBuffer");
}

/** The bytes of a value to encode, if it is a Uint8Array or a buffer. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (isUint8Array(value)) return value;
  if (isBuffer(value)) return new Uint8Array(new DataView(value).buffer);
}

/** Views a decoder's input as bytes, or says why it is none. */
export function viewBytes(input: unknown): Uint8Array | string {
  if (isUint8Array(input) && input.length > 0) return input;
  const isView = ArrayBuffer.isView(input);
  if (!isView && !isBuffer(input)) {
    return Array.isArray(input) && input[0] && input.every(isUint8Array)
      ? join(input)
      : mustBe("input", "a Uint8Array, a view or an ArrayBuffer", input);
  }
  try {
    const view = isView ? input : new DataView(input);
    const { buffer, byteOffset, byteLength } = view;
    return new Uint8Array(buffer, byteOffset, byteLength);
  } catch {
    return "input is detached";
  }
}

/** A hint to end that reason with. A WebSocket gives a Blob, and a database may give an array of numbers. */
export function wayToBytes(input: unknown): string {
  if (classOf(input) === "Blob") {
    return '; set binaryType = "arraybuffer", or use unpackBody or decodeBody';
  }
  return Array.isArray(input) && typeof input[0] === "number"
    ? "; use Uint8Array.from"
    : "";
}

let empty: Uint8Array | undefined;

/** One array for all, since even an empty buffer is slow to make. */
export function noBytes(): Uint8Array {
  return empty ??= new Uint8Array(0);
}

export function join(parts: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(
    parts.reduce((size, part) => size + part.length, 0),
  );
  let at = 0;
  for (const part of parts) {
    bytes.set(part, at);
    at += part.length;
  }
  return bytes;
}

/** Says what is wrong with an offset into `bytes`, if anything is. */
export function checkOffset(
  offset: number,
  bytes: Uint8Array,
): string | undefined {
  return Number.isInteger(offset) && offset >= 0 && offset <= bytes.length
    ? undefined
    : mustBe("offset", `an integer from 0 to ${bytes.length}`, offset);
}

/** A plain view. `subarray` is slower, and gives a Buffer for a Buffer. */
export function viewRange(
  bytes: Uint8Array,
  start: number,
  end: number,
): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** The same bytes in a buffer of their own. */
export function copyOfRange(
  bytes: Uint8Array,
  start: number,
  end: number,
): Uint8Array<ArrayBuffer> {
  const copy = new Uint8Array(end - start);
  copyRange(bytes, start, end, copy, 0);
  return copy;
}

/** Copies `[start, end)` to `offset` in the target, and returns the end there. */
export function copyRange(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
): number {
  if (end - start > SHORT_COPY) {
    target.set(source.subarray(start, end), offset);
    return offset + end - start;
  }
  while (start < end) target[offset++] = source[start++]!;
  return offset;
}

let bigEndian: boolean | undefined;

export function isBigEndian(): boolean {
  return bigEndian ??= new Uint8Array(Uint16Array.of(1).buffer)[0] === 0;
}
