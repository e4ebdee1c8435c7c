import { viewBytes, viewRange } from "../core/bytes.ts";
import {
  type DecodeError,
  describeThrown,
  refuseInput,
} from "../core/errors.ts";
import type { Result } from "../core/result.ts";
import type { Steps } from "./frames.ts";
import type { StreamSettings } from "./options.ts";
import { Scanner } from "./scanner.ts";

// However large a chunk is, little of it is decoded ahead of the consumer.
const SLICE_SIZE = 65_536;
const BATCH_SIZE = 256;

export type Batch<T> = Result<T, DecodeError>[];

/** Turns chunks into batches of results, of which a failure is the last. */
export class ChunkDecoder<T> {
  readonly #scanner: Scanner;
  readonly #steps: Steps<T>;
  /** The error that ended the decoding. */
  error: DecodeError | undefined;

  constructor(
    settings: StreamSettings,
    frames: (scanner: Scanner) => Steps<T>,
  ) {
    this.#scanner = new Scanner(settings);
    this.#steps = frames(this.#scanner);
  }

  *write(chunk: unknown): Generator<Batch<T>, void> {
    try {
      const bytes = viewBytes(chunk);
      if (typeof bytes === "string") return yield [this.#refuse(bytes)];
      const { length } = bytes;
      for (let at = 0; at < length && !this.error; at += SLICE_SIZE) {
        this.#scanner.append(
          length <= SLICE_SIZE
            ? bytes
            : viewRange(bytes, at, Math.min(length, at + SLICE_SIZE)),
        );
        let batch: Batch<T>;
        do {
          batch = this.#decode();
          if (batch.length > 0) yield batch;
        } while (batch.length === BATCH_SIZE);
      }
    } catch (thrown) {
      yield [this.#refuse(describeThrown(thrown))];
    }
  }

  end(): Batch<T> {
    this.#scanner.ended = true;
    return this.#decode();
  }

  #decode(): Batch<T> {
    const batch: Batch<T> = [];
    try {
      while (!this.error && batch.length < BATCH_SIZE) {
        const result = this.#steps.next().value;
        if (!result) break;
        batch.push(result);
        if (!result.ok) this.error = result.error;
      }
    } catch (thrown) {
      batch.push(this.#refuse(describeThrown(thrown)));
    }
    return batch;
  }

  #refuse(message: string): Result<never, DecodeError> {
    const result = refuseInput(message);
    this.error = result.error;
    return result;
  }
}
