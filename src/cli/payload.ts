import { Buffer } from "node:buffer";
import { report } from "../core/errors.ts";
import { formatPath } from "../schema/errors.ts";
import { type Batch, ChunkDecoder } from "../stream/chunk_decoder.ts";
import type { Framing } from "../stream/framing.ts";
import {
  formAdvice,
  inTermsOfFlags,
  type PayloadError,
  prefixAdvice,
  SAMPLE_SIZE,
} from "./advice.ts";
import type { Call } from "./arguments.ts";
import { parserOf } from "./forms/printed_bytes.ts";
import { parseText } from "./forms/text.ts";
import { readChunks } from "./input.ts";
import type { Output } from "./output.ts";

/** Small parts are joined up to this size, since each chunk costs a write. */
const CHUNK_SIZE = 65_536;

/** The packed bytes that `inspect` and `unpack` read, whatever their form. */
export class Payload {
  readonly #call: Call;
  #sample: Uint8Array = new Uint8Array(0);

  constructor(call: Call) {
    this.#call = call;
  }

  /** Decodes the bytes and prints each item as it comes. It throws at a fault. */
  async print<T>(
    framing: Framing<T, PayloadError>,
    format: (item: T) => Iterable<string>,
    output: Output,
  ): Promise<void> {
    function* pieces(
      batches: Iterable<Batch<T, PayloadError>>,
    ): Generator<string> {
      for (const batch of batches) {
        for (const result of batch) if (result.ok) yield* format(result.value);
      }
    }
    const decoder = new ChunkDecoder(this.#call.settings, framing);
    for await (const chunk of this.#chunks()) {
      await output.writeAll(pieces(decoder.write(chunk)));
      if (decoder.error) break;
    }
    await output.writeAll(pieces([decoder.end()]));
    if (decoder.error) throw this.#explain(decoder.error);
  }

  async *#chunks(): AsyncGenerator<Uint8Array> {
    const { form } = this.#call;
    if (form === "binary") return yield* this.#input();
    const parser = parserOf(form);
    try {
      for await (const parts of parseText(this.#input(), parser)) {
        yield* joined(parts);
      }
    } catch (thrown) {
      throw new Error((thrown as Error).message + this.#formAdvice());
    }
  }

  /** A decode error in the command line's terms. */
  #explain(error: PayloadError): Error {
    const cause = inTermsOfFlags(error, this.#call);
    const place = "path" in error
      ? `decode ${formatPath(error.path)}`.trim()
      : undefined;
    const message = !cause
      ? error.message
      : place
      ? `Cannot ${place}: ${cause}`
      : report("unpack", { message: cause }, error.element).error.message;
    const advice = prefixAdvice(this.#sample, this.#call) || this.#formAdvice();
    return new Error(`${message} (${error.kind})${advice}`);
  }

  #formAdvice(): string {
    return formAdvice(this.#sample, this.#call);
  }

  async *#input(): AsyncGenerator<Uint8Array> {
    for await (const chunk of readChunks(this.#call.operands[0])) {
      const wanted = SAMPLE_SIZE - this.#sample.length;
      if (wanted > 0) {
        this.#sample = Buffer.concat([this.#sample, chunk.subarray(0, wanted)]);
      }
      yield chunk;
    }
  }
}

function* joined(parts: Uint8Array[]): Generator<Uint8Array> {
  for (let first = 0, size = 0, i = 0; i < parts.length; i++) {
    size += parts[i]!.length;
    if (size < CHUNK_SIZE && i < parts.length - 1) continue;
    yield Buffer.concat(parts.slice(first, first = i + 1));
    size = 0;
  }
}
