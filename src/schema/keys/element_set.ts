import { STRING } from "../../core/variant.ts";
import { Reader } from "../../wire/reader.ts";
import { OWN_BYTES } from "../decoding.ts";
import type { Layout } from "../layout.ts";

/** V8 hashes a string of 16,384 characters or more to its length, so longer text goes in by pieces. */
const PIECE = 8192;

let salt: string | undefined;

/** Compares keys by their element, since a Set tells equal Dates or bytes apart. */
export class ElementSet {
  /** Numbers each piece. A piece starts with the number of the one before it. */
  readonly #pieces = new Map<string, number>();
  readonly #layout: Layout;

  constructor(layout: Layout) {
    this.#layout = layout;
  }

  /** Adds the element at `start`. False if it was there already. */
  add(source: Uint8Array, start: number): boolean {
    const reader = new Reader(source, OWN_BYTES);
    reader.position = start;
    const text = `${
      this.#layout.isRawText && reader.index() === STRING
        ? reader.bytes()
        : reader.variant()
    }`;
    const pieces = this.#pieces;
    const { size } = pieces;
    // The salt keeps a sender from choosing the hashes of these strings.
    salt ??= Math.random().toString(36).slice(1, 8);
    // The last piece is the only short one, so no text is another's beginning.
    for (let at = 0, previous = 0; at <= text.length; at += PIECE) {
      const piece = `${salt}${previous}:${text.slice(at, at + PIECE)}`;
      previous = pieces.get(piece) ?? pieces.set(piece, pieces.size + 1).size;
    }
    return pieces.size > size;
  }
}
