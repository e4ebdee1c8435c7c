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
  if (isUint8Array(input) && !isDetached(input)) return input;
  const isView = ArrayBuffer.isView(input);
  if (!isView && !classOf(input).endsWith("ArrayBuffer")) {
    return mustBe("input", "a Uint8Array, a view or an ArrayBuffer", input);
  }
  try {
    const view = isView ? input : new DataView(input as ArrayBuffer);
    if (!("length" in view) || !isDetached(view as Uint8Array)) {
      return new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    }
  } catch {
    // Viewing a detached buffer throws.
  }
  return "input is detached";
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

/** Copies `[start, end)` to `offset` in the target, and returns the end there. */
export function copyRange(
  source: Uint8Array,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
): number {
  // A loop copies a few bytes faster than `set` gets going.
  if (end - start > 32) {
    target.set(source.subarray(start, end), offset);
    return offset + end - start;
  }
  while (start < end) target[offset++] = source[start++]!;
  return offset;
}
