import { viewBytes, viewRange, wayToBytes } from "../core/bytes.ts";
import {
  type DecodeError,
  describeThrown,
  refuseInput,
} from "../core/errors.ts";
import type { Settings } from "../core/options.ts";
import type { Result } from "../core/result.ts";
import type { Framing } from "./framing.ts";
import { Scanner } from "./scanner.ts";

// However large a chunk is, little of it is decoded ahead of the consumer.
const SLICE_SIZE = 65_536;
const BATCH_SIZE = 256;

export type Batch<T, E = DecodeError> = Result<T, E>[];

/** Makes the failure for a wrong argument, in the form that its layer gives. */
export type Refuse<E> = (message: string) => { ok: false; error: E };

/** Turns chunks into batches of results, of which a failure is the last. */
export class ChunkDecoder<T, E = DecodeError> {
  readonly #scanner: Scanner;
  readonly #next: () => Result<T, E> | undefined;
  readonly #refuseInput: Refuse<E>;
  /** The error that ended the decoding. */
  error: E | undefined;

  constructor(
    settings: Settings,
    framing: Framing<T, E>,
    refuse: Refuse<E> = refuseInput as Refuse<E>,
  ) {
    this.#scanner = new Scanner(settings);
    this.#next = framing(this.#scanner);
    this.#refuseInput = refuse;
  }

  *write(chunk: unknown): Generator<Batch<T, E>, void> {
    try {
      const bytes = viewBytes(chunk);
      if (typeof bytes === "string") {
        return yield [this.#refuse(bytes + wayToBytes(chunk))];
      }
      const { length } = bytes;
      for (let at = 0; at < length && !this.error; at += SLICE_SIZE) {
        this.#scanner.append(
          length <= SLICE_SIZE
            ? bytes
            : viewRange(bytes, at, Math.min(length, at + SLICE_SIZE)),
        );
        let batch: Batch<T, E>;
        do {
          batch = this.#decode();
          if (batch.length > 0) yield batch;
        } while (batch.length === BATCH_SIZE);
      }
    } catch (thrown) {
      yield [this.#refuse(describeThrown(thrown))];
    }
  }

  end(): Batch<T, E> {
    this.#scanner.ended = true;
    return this.#decode();
  }

  #decode(): Batch<T, E> {
    const batch: Batch<T, E> = [];
    try {
      while (!this.error && batch.length < BATCH_SIZE) {
        const result = this.#next();
        if (!result) break;
        batch.push(result);
        if (!result.ok) this.error = result.error;
      }
    } catch (thrown) {
      batch.push(this.#refuse(describeThrown(thrown)));
    }
    return batch;
  }

  #refuse(message: string): Result<never, E> {
    const result = this.#refuseInput(message);
    this.error = result.error;
    return result;
  }
}
