// Most bodies come as one chunk, which is read where it lies.

import { DEFAULTS } from "../core/options.ts";
import { Reader } from "../wire/reader.ts";
import { skipWholeVector } from "../wire/skip_element.ts";
import { type MessageFormat, MessageSink } from "./message_sink.ts";
import type { StreamSettings } from "./options.ts";

/** How a format treats what may still come after a whole message. */
export interface Ending {
  /** Leaves a fault in the reader, unless it is at its end. */
  atEnd(reader: Reader): boolean;
  /** True if a fault in a value ends the reading as soon as the message is whole. */
  stopsEarly: boolean;
}

export class OneChunkSink<T, E extends { message: string }>
  extends MessageSink<T, E> {
  readonly #ending: Ending;

  constructor(
    format: MessageFormat<T, E>,
    ending: Ending,
    settings: StreamSettings,
  ) {
    super(format, settings);
    this.#ending = ending;
  }

  override write(bytes: Uint8Array, declaredSize?: number): boolean {
    const { length } = bytes;
    if (length === 0) return true;
    if (this.outcome?.ok) return this.#refuseMore(bytes);
    this.outcome = undefined;
    // Reading a part of a message would run its hooks twice.
    const seemsWhole = this.size === 0 && length <= this.settings.maxBytes &&
      (declaredSize === undefined
        ? skipWholeVector(new Reader(bytes, DEFAULTS))
        : declaredSize === length);
    if (seemsWhole) this.#readInPlace(bytes);
    else super.write(bytes);
    return this.wantsMore &&
      (!this.#ending.stopsEarly || !this.isWellFormed || this.end().ok);
  }

  #readInPlace(bytes: Uint8Array): void {
    const frame = new Reader(bytes, this.settings);
    let copy: Uint8Array | undefined;
    frame.copyOfSource = () => copy ??= new Uint8Array(bytes);
    this.readFrame(frame);
    this.size = bytes.length;
  }

  #refuseMore(bytes: Uint8Array): false {
    const rest = new Reader(this.withinLimit(bytes), this.settings);
    rest.origin = this.size;
    this.#ending.atEnd(rest);
    this.isWellFormed = false;
    this.outcome = this.refuse(rest.fault!);
    return false;
  }
}
