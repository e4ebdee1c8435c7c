import { writeBytesHeader } from "./write_bytes.ts";
import { copyRange } from "../core/bytes.ts";
import type { Writer } from "./writer.ts";

/** From this size, copying a payload twice costs more than noting it. */
const LARGE_PAYLOAD = 256;

/** Large payloads that are left out of a writer's bytes, and their places. */
export class Inserts {
  /** Their total size. */
  size = 0;
  #list: { at: number; payload: Uint8Array; length: number }[] | undefined;

  /** Writes only the header of a large payload. Returns false for a small one. */
  take(writer: Writer, payload: Uint8Array): boolean {
    const { length } = payload;
    if (length < LARGE_PAYLOAD) return false;
    writeBytesHeader(writer, length);
    (this.#list ??= []).push({ at: writer.position, payload, length });
    this.size += length;
    return true;
  }

  /** Copies the writer's bytes and the payloads, and returns the end offset. */
  assemble(
    { buffer, position }: Writer,
    target: Uint8Array,
    to: number,
  ): number {
    let from = 0;
    if (this.#list) {
      this.#secure(target.buffer);
      for (const { at, payload, length } of this.#list) {
        to = copyRange(buffer, from, at, target, to);
        target.set(payload, to);
        to += length;
        from = at;
      }
    }
    return copyRange(buffer, from, position, target, to);
  }

  /** Copies away any payload that views the memory about to be written. */
  #secure(memory: ArrayBufferLike): void {
    for (const insert of this.#list!) {
      const { payload, length } = insert;
      if (payload.length !== length) {
        throw new TypeError("a getter resized or detached an element");
      }
      if (payload.buffer === memory) insert.payload = new Uint8Array(payload);
    }
  }
}
