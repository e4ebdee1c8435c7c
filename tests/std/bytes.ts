// The part of @std/bytes that the tests use, over node:buffer.

import { Buffer } from "node:buffer";

export function concat(
  buffers: readonly Uint8Array[],
): Uint8Array<ArrayBuffer> {
  return new Uint8Array(Buffer.concat(buffers));
}

export function equals(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}
