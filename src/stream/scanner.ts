import { noBytes } from "../core/bytes.ts";
import type { Settings } from "../core/options.ts";
import { Reader } from "../wire/reader.ts";
import { plainElementSize, skipElement } from "../wire/skip_element.ts";
import { sizeFromFirstByte } from "../wire/varint_layout.ts";

/** A larger buffer is given up once its vector is done. */
const LARGEST_KEPT_BUFFER = 262_144;

/**
 * Gathers input, and finds where each frame (a vector or an element) ends. It
 * checks structure with the Reader, and resumes at the element that was cut.
 */
export class Scanner {
  /** Its `position` is how far the scan has come, and its `fault` why it stopped. */
  reader: Reader;
  /** True once no more input will come. */
  ended = false;
  /** How much of `maxBytes` earlier frames of the same vector took. */
  spent = 0;
  readonly #settings: Settings;
  /** How many bytes of the buffer hold input. */
  #filled: number;
  #frameStart = 0;
  /** The count of the vector being scanned, or -1 until that is read. */
  #count = -1;
  /** How many of its elements have come in full. */
  #scanned = 0;
  /** The offset of the field that would pass `maxBytes`, once that has stopped the scan. */
  #cutAt = -1;

  /** It takes over the memory of `input`. */
  constructor(
    settings: Settings,
    input: Uint8Array = noBytes(),
  ) {
    this.#settings = settings;
    this.reader = new Reader(input, settings);
    this.#filled = input.length;
  }

  /** All that has come of the next frame. */
  get bytes(): Uint8Array {
    const { source } = this.reader;
    return this.#filled - this.#frameStart === source.length
      ? source
      : source.subarray(this.#frameStart, this.#filled);
  }

  /** True if no byte of the next frame has come. */
  get isIdle(): boolean {
    return this.#filled === this.#frameStart;
  }

  /** True if the last vector's scan stopped at a fault. */
  get isFaulty(): boolean {
    return this.#count < 0 || this.#scanned < this.#count;
  }

  /** The number of bytes that have come and are not yet scanned. */
  get unscanned(): number {
    return this.#filled - this.reader.position;
  }

  /** True if the scan stopped only for want of input that may still come. */
  get canResume(): boolean {
    return !this.ended && this.reader.fault!.kind === "truncated";
  }

  /** Copies the bytes, since their producer may reuse them. Returns how many of the next frame it has, which is at most `most`. */
  append(bytes: Uint8Array, most: number = Infinity): number {
    const room = most - this.#filled + this.#frameStart;
    if (bytes.length > room) bytes = bytes.subarray(0, room);
    const { length } = this.reader.source;
    if (
      this.#filled + bytes.length > length ||
      length > LARGEST_KEPT_BUFFER && this.#frameStart > 0
    ) this.#makeRoom(bytes.length);
    this.reader.source.set(bytes, this.#filled);
    return (this.#filled += bytes.length) - this.#frameStart;
  }

  /** Drops finished frames. Doubling keeps the copying linear. */
  #makeRoom(extra: number): void {
    const { source, origin, position } = this.reader;
    const frame = this.bytes;
    const needed = frame.length + extra;
    // Most bodies come as one chunk, which needs no room to spare.
    const most = source.length === 0 ? needed : this.#settings.maxBytes + extra;
    const buffer =
      needed <= source.length && source.length <= LARGEST_KEPT_BUFFER
        ? source
        : new Uint8Array(Math.min(needed * 2, Math.max(needed, most)));
    buffer.set(frame);
    this.reader = new Reader(buffer, this.#settings);
    this.reader.origin = origin + this.#frameStart;
    this.reader.position = position - this.#frameStart;
    this.#filled = frame.length;
    this.#frameStart = 0;
  }

  /** Continues the scan of a vector. Returns false if it needs more input, and true at its end or at a fault. */
  vector(): boolean {
    if (this.#scanned === this.#count) return true;
    if (this.#count < 0 && (this.#count = this.count(false)) < 0) {
      return !this.canResume;
    }
    this.#scanned += this.elements(this.#count - this.#scanned);
    return this.#scanned === this.#count || !this.canResume;
  }

  /** True once the input cannot be exactly one vector, whatever follows. */
  isNoVector(): boolean {
    return this.vector() && (this.isFaulty || this.unscanned > 0);
  }

  /** Scans a count, or returns -1. A count that is a frame of its own `standsAlone`, and `maxBytes` does not apply to it. */
  count(standsAlone: boolean): number {
    const start = this.reader.position;
    const maxBytes = standsAlone ? Infinity : this.#settings.maxBytes;
    this.reader.end = Math.min(this.#filled, this.#frameStart + maxBytes);
    const count = this.reader.count();
    if (count < 0) this.#stop(start, maxBytes);
    return count;
  }

  /** Scans up to `count` elements, and returns how many were whole. */
  elements(count: number): number {
    const { reader } = this;
    reader.end = Math.min(
      this.#filled,
      this.#frameStart + this.#settings.maxBytes - this.spent,
    );
    const { source, end } = reader;
    let at = reader.position;
    for (let i = 0; i < count; i++) {
      const size = plainElementSize(source, at, end);
      if (size > 0) {
        at += size;
        continue;
      }
      reader.position = at;
      if (skipElement(reader) < 0) {
        this.#stop(at, this.#settings.maxBytes);
        return i;
      }
      at = reader.position;
    }
    reader.position = at;
    return count;
  }

  /** Goes back to the element at `start`, to resume there. If its declared size is above the limit, that is the fault. */
  #stop(start: number, max: number): void {
    const { reader } = this;
    const fault = reader.fault!;
    reader.position = start;
    if (fault.kind !== "truncated") return;
    const size = reader.end + fault.needed - this.#frameStart + this.spent;
    if (size <= max) return;
    // Past the index, the next varint declares the size: its own or a payload's.
    const declaredAt = fault.offset === reader.origin + start
      ? start
      : start + sizeFromFirstByte(reader.source[start]!);
    this.#cutAt = fault.offset;
    reader.fail(
      declaredAt,
      "varint",
      `takes the size to ${size} bytes, above maxBytes (${max})`,
      { kind: "limit-exceeded", limit: "maxBytes", max },
    );
  }

  /** A frame that ends at `maxBytes` reads as `truncated`. This replaces that fault with `limit-exceeded`. */
  blameLimit(frame: Reader): void {
    const { kind, offset } = frame.fault!;
    if (kind === "truncated" && offset === this.#cutAt) {
      frame.fault = this.reader.fault;
    }
  }

  /** Ends the frame with what has come, unscanned. Later frames overwrite its memory. */
  takeBytes(): Uint8Array {
    const { bytes } = this;
    this.reader.position = this.#frameStart = this.#filled;
    return bytes;
  }

  /** Ends the frame at `end`, and returns a reader of it. Later frames overwrite its memory. */
  takeFrame(end: number): Reader {
    const frame = new Reader(this.reader.source, this.#settings, end);
    frame.origin = this.reader.origin;
    frame.position = this.#frameStart;
    this.#frameStart = end;
    this.#scanned = 0;
    this.#count = -1;
    return frame;
  }
}
