import { classOf, mustBe } from "./errors.ts";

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

/** Views a decoder's input as bytes, or says why it is none. */
export function viewBytes(input: unknown): Uint8Array | string {
  if (isUint8Array(input) && input.length > 0) return input;
  const isView = ArrayBuffer.isView(input);
  if (!isView && !classOf(input).endsWith("ArrayBuffer")) {
    return mustBe("input", "a Uint8Array, a view or an ArrayBuffer", input);
  }
  try {
    const view = isView ? input : new DataView(input as ArrayBuffer);
    const { buffer, byteOffset, byteLength } = view;
    return new Uint8Array(buffer, byteOffset, byteLength);
  } catch {
    return "input is detached";
  }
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
