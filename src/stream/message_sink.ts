// Makes one message of a body's chunks.

import type { DecodeError } from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import { Reader } from "../wire/reader.ts";
import type { ReadMessage } from "./framing.ts";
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
    if (bytes.length <= this.settings.maxBytes) {
      return this.readFrame(new Reader(bytes, this.settings));
    }
    this.#gather(bytes);
    return this.end();
  }

  write(bytes: Uint8Array): boolean {
    this.#gather(bytes);
    return this.wantsMore;
  }

  end(): Result<T, E> {
    if (this.outcome) return this.outcome;
    const scanner = this.#scanner ??= new Scanner(this.settings);
    scanner.ended = true;
    if (!this.#isScanned) scanner.vector();
    return this.readFrame(
      scanner.takeFrame(scanner.isFaulty ? scanner.reader.end : this.size),
    );
  }

  /** False once the bytes cannot be one vector, whatever follows. */
  protected get wantsMore(): boolean {
    return !this.#isScanned || this.isWellFormed;
  }

  /** The frame holds the body from its first byte, gathered or where it lies. */
  protected readFrame(frame: Reader): Result<T, E> {
    const { source, end } = frame;
    const outcome = this.#read(frame);
    if ("ok" in outcome) return this.outcome = outcome;
    // Only a scan tells whether more may follow, and whether the limit is to blame.
    if (!this.#scanner) this.#gather(source);
    this.#scanner!.blameLimit(frame);
    const failure = outcome.failure();
    addHint(failure.error, source.subarray(0, end));
    return this.outcome = failure;
  }

  #gather(bytes: Uint8Array): void {
    const scanner = this.#scanner ??= new Scanner(this.settings);
    const kept = this.withinLimit(bytes);
    scanner.append(kept);
    this.size += kept.length;
    this.#isScanned ||= scanner.vector();
    this.isWellFormed = this.#isScanned && !scanner.isFaulty &&
      scanner.unscanned === 0;
  }

  /** One byte past the limit shows all that more of them could. */
  protected withinLimit(bytes: Uint8Array): Uint8Array {
    return bytes.subarray(0, this.settings.maxBytes + 1 - this.size);
  }
}
