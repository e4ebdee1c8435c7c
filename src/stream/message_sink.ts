// Makes one message of a body's chunks.

import type { DecodeError } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import { Reader } from "../wire/reader.ts";
import { type ReadMessage, readScanned } from "./framing.ts";
import { addHint } from "./hints.ts";
import type { StreamSettings } from "./options.ts";
import type { BodySink } from "./read_body.ts";
import { Scanner } from "./scanner.ts";

/** What a message is read as: a vector, or a schema's value. */
export interface MessageFormat<T, E> {
  /** It refuses bytes that trail the message. */
  read: ReadMessage<T, E>;
  refuse(fault: DecodeError): { ok: false; error: E };
}

export class MessageSink<T, E extends { message: string }>
  implements BodySink<T, E> {
  isWellFormed = false;
  readonly refuse: MessageFormat<T, E>["refuse"];
  protected readonly settings: StreamSettings;
  protected size = 0;
  /** What the bytes so far gave, once they were read. */
  protected outcome: Result<T, E> | undefined;
  readonly #read: ReadMessage<T, E>;
  #scanner: Scanner | undefined;
  #isScanned = false;

  constructor({ read, refuse }: MessageFormat<T, E>, settings: StreamSettings) {
    this.#read = read;
    this.refuse = refuse;
    this.settings = settings;
  }

  whole(bytes: Uint8Array): Result<T, E> {
    if (bytes.length > this.settings.maxBytes) this.#gather(bytes);
    else this.readInPlace(bytes, false);
    return this.end();
  }

  write(bytes: Uint8Array): boolean {
    return this.#gather(bytes);
  }

  end(): Result<T, E> {
    if (this.outcome) return this.outcome;
    const scanner = this.#scanner ??= new Scanner(this.settings);
    scanner.ended = true;
    if (!this.#isScanned) scanner.vector();
    return this.outcome = readScanned(
      scanner,
      this.#read,
      (frame) => frame,
      addHint,
      scanner.unscanned,
    );
  }

  protected readInPlace(bytes: Uint8Array, isBorrowed: boolean): boolean {
    const frame = new Reader(bytes, this.settings);
    frame.isBorrowed = isBorrowed;
    const outcome = this.#read(frame);
    if ("ok" in outcome) {
      this.outcome = outcome;
      this.size = bytes.length;
      return true;
    }
    // Only a scan tells whether more may follow, and whether the limit is to blame.
    const wantsMore = this.#gather(bytes);
    this.#scanner!.blameLimit(frame);
    const failure = this.outcome = outcome.failure();
    addHint(failure.error, bytes);
    return wantsMore;
  }

  /** False once the bytes cannot be one vector, whatever follows. */
  #gather(bytes: Uint8Array): boolean {
    const scanner = this.#scanner ??= new Scanner(this.settings);
    scanner.append(this.withinLimit(bytes));
    this.size += bytes.length;
    this.#isScanned ||= scanner.vector();
    this.isWellFormed = this.#isScanned && !scanner.isFaulty &&
      scanner.unscanned === 0;
    return !this.#isScanned || this.isWellFormed;
  }

  /** One byte past the limit shows all that more of them could. */
  protected withinLimit(bytes: Uint8Array): Uint8Array {
    return bytes.subarray(0, this.settings.maxBytes + 1 - this.size);
  }
}
