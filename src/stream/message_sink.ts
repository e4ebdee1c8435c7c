// Makes one message of a body's chunks.

import { viewRange } from "../core/bytes.ts";
import type { DecodeError } from "../core/errors.ts";
import { DEFAULTS } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import { Reader } from "../wire/reader.ts";
import { skipElement } from "../wire/skip_element.ts";
import { type ReadMessage, readScanned } from "./framing.ts";
import { addHint } from "./hints.ts";
import type { StreamSettings } from "./options.ts";
import type { BodySink } from "./read_body.ts";
import { Scanner } from "./scanner.ts";

/** What a message is read as: a vector, or a schema's value. */
export interface MessageFormat<T, E> {
  /** It refuses bytes that trail the message. */
  read: ReadMessage<T, E>;
  /** Leaves a fault in the reader, unless it is at its end. */
  atEnd(reader: Reader): boolean;
  refuse(fault: DecodeError): { ok: false; error: E };
  /** True if a fault in a value ends the reading as soon as the message is whole. */
  stopsEarly: boolean;
}

/** Most bodies come as one chunk, which is read where it lies. Any other is gathered by a scanner. */
export class MessageSink<T, E extends { message: string }>
  implements BodySink<T, E> {
  isWellFormed = false;
  readonly #format: MessageFormat<T, E>;
  readonly #settings: StreamSettings;
  #scanner: Scanner | undefined;
  #size = 0;
  #isScanned = false;
  /** What the bytes so far gave, if they were read before the body's end. */
  #outcome: Result<T, E> | undefined;

  constructor(format: MessageFormat<T, E>, settings: StreamSettings) {
    this.#format = format;
    this.#settings = settings;
  }

  whole(bytes: Uint8Array): Result<T, E> {
    if (bytes.length > this.#settings.maxBytes) this.#gather(bytes);
    else this.#readInPlace(bytes, false);
    return this.end();
  }

  write(bytes: Uint8Array, declaredSize: number | undefined): boolean {
    const { length } = bytes;
    if (length === 0) return true;
    if (this.#outcome?.ok) return this.#refuseMore(bytes);
    this.#outcome = undefined;
    // Reading a part of a message would run its hooks twice.
    const seemsWhole = this.#size === 0 && length <= this.#settings.maxBytes &&
      (declaredSize === undefined
        ? isOneVector(bytes)
        : declaredSize === length);
    const wantsMore = seemsWhole
      ? this.#readInPlace(bytes, true)
      : this.#gather(bytes);
    return wantsMore && (!this.#format.stopsEarly || this.#isSoundSoFar());
  }

  end(): Result<T, E> {
    if (this.#outcome) return this.#outcome;
    const scanner = this.#scanner ??= new Scanner(this.#settings);
    scanner.ended = true;
    if (!this.#isScanned) scanner.vector();
    return this.#outcome = readScanned(
      scanner,
      this.#format.read,
      "views",
      addHint,
      scanner.unscanned,
    );
  }

  refuse(fault: DecodeError): { ok: false; error: E } {
    return this.#format.refuse(fault);
  }

  #readInPlace(bytes: Uint8Array, isBorrowed: boolean): boolean {
    const frame = new Reader(bytes, this.#settings);
    frame.isBorrowed = isBorrowed;
    const outcome = this.#format.read(frame);
    if ("ok" in outcome) {
      this.#outcome = outcome;
      this.#size = bytes.length;
      return true;
    }
    // Only a scan tells whether more may follow, and whether the limit is to blame.
    const wantsMore = this.#gather(bytes);
    this.#scanner!.blameLimit(frame);
    const failure = this.#outcome = outcome.failure();
    addHint(failure.error, bytes);
    return wantsMore;
  }

  /** False once the bytes cannot be one vector, whatever follows. */
  #gather(bytes: Uint8Array): boolean {
    const scanner = this.#scanner ??= new Scanner(this.#settings);
    scanner.append(this.#withinLimit(bytes));
    this.#size += bytes.length;
    this.#isScanned ||= scanner.vector();
    this.isWellFormed = this.#isScanned && !scanner.isFaulty &&
      scanner.unscanned === 0;
    return !this.#isScanned || this.isWellFormed;
  }

  #isSoundSoFar(): boolean {
    return !this.#isScanned || this.end().ok;
  }

  #refuseMore(bytes: Uint8Array): false {
    const rest = new Reader(this.#withinLimit(bytes), this.#settings);
    rest.origin = this.#size;
    this.#format.atEnd(rest);
    this.isWellFormed = false;
    this.#outcome = this.refuse(rest.fault!);
    return false;
  }

  /** One byte past the limit shows all that more of them could. */
  #withinLimit(bytes: Uint8Array): Uint8Array {
    const room = this.#settings.maxBytes + 1 - this.#size;
    return bytes.length <= room ? bytes : viewRange(bytes, 0, room);
  }
}

/** It steps over the outermost elements only. */
function isOneVector(bytes: Uint8Array): boolean {
  const reader = new Reader(bytes, DEFAULTS);
  let left = reader.count();
  while (left > 0 && skipElement(reader) >= 0) left--;
  return left === 0 && reader.position === reader.end;
}
