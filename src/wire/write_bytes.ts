import { isDetached } from "../core/bytes.ts";
import { BYTES } from "../core/variant.ts";
import { TWO_TO_32 } from "./uint64.ts";
import type { Writer } from "./writer.ts";

// These are no methods of the Writer, so that a schema without bytes ships without them.

export function writeBytes(writer: Writer, bytes: Uint8Array): boolean {
  if (isDetached(bytes)) {
    return writer.fail({
      kind: "invalid-input",
      message: "bytes are detached",
    });
  }
  const { length } = bytes;
  writeBytesHeader(writer, length);
  writer.reserve(length).set(bytes, writer.position);
  writer.position += length;
  return true;
}

export function writeBytesHeader(writer: Writer, length: number): void {
  writer.header(
    BYTES,
    length < TWO_TO_32 ? 0 : length / TWO_TO_32 | 0,
    length | 0,
  );
}
