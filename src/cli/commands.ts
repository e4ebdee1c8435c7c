import { Buffer } from "node:buffer";
import process from "node:process";
import { pack as packVector } from "../vector/pack.ts";
import { unwrap } from "../core/result.ts";
import { type Batch, ChunkDecoder } from "../stream/chunk_decoder.ts";
import { manyVectors, oneVector } from "../stream/framing.ts";
import type { IntegerMode, Vector } from "../core/variant.ts";
import type { Call } from "./arguments.ts";
import { Base64Writer } from "./forms/base64.ts";
import { dump } from "./commands/annotate.ts";
import { UsageError } from "./errors.ts";
import { toHex } from "./forms/hex.ts";
import { readChunks } from "./input.ts";
import { jsonLine } from "./forms/json_line.ts";
import { JsonParser } from "./forms/json_parser.ts";
import type { Output } from "./output.ts";
import { Payload } from "./payload.ts";
import { parseText } from "./forms/text.ts";

export async function inspect(call: Call, output: Output): Promise<void> {
  const payload = new Payload(call);
  const chunks: Uint8Array[] = [];
  let readError: unknown;
  try {
    for await (const chunk of payload.chunks()) chunks.push(chunk);
  } catch (thrown) {
    readError = thrown;
  }
  const bytes = Buffer.concat(chunks);
  if (readError && bytes.length === 0) throw readError;

  // No bytes are a sound stream, but whoever inspects them expected a vector.
  const decoder = new ChunkDecoder(
    call.settings,
    bytes.length ? manyVectors : oneVector,
  );
  for (const _ of decoder.write(bytes)) continue;
  decoder.end();
  const hasColor = output.isTerminal && allowsColor();
  await output.writeAll(dump(bytes, call.settings, decoder.error, hasColor));
  if (readError) throw readError;
  if (decoder.error) throw payload.explain(decoder.error);
}

function allowsColor(): boolean {
  // Deno would ask for permission to read the environment.
  const { Deno } = globalThis as { Deno?: { noColor: boolean } };
  return !(Deno ? Deno.noColor : process.env.NO_COLOR);
}

export async function unpack(call: Call, output: Output): Promise<void> {
  const payload = new Payload(call);
  const decoder = new ChunkDecoder(call.settings, manyVectors);
  for await (const chunk of payload.chunks()) {
    await output.writeAll(jsonLines(decoder.write(chunk)));
    if (decoder.error) break;
  }
  await output.writeAll(jsonLines([decoder.end()]));
  if (decoder.error) throw payload.explain(decoder.error);
}

function* jsonLines(
  batches: Iterable<Batch<Vector<IntegerMode>>>,
): Generator<string> {
  for (const batch of batches) {
    for (const result of batch) if (result.ok) yield* jsonLine(result.value);
  }
}

export async function pack(
  { files: [file], form }: Call,
  output: Output,
): Promise<void> {
  if (form === "binary" && output.isTerminal) {
    throw new UsageError(
      "Binary would garble the terminal: use --to hex, --to base64, -o FILE or a pipe",
    );
  }
  const base64 = new Base64Writer();
  try {
    for await (const vectors of parseText(readChunks(file), new JsonParser())) {
      const messages = vectors.map((vector) => unwrap(packVector(vector)));
      if (form === "hex") {
        await output.writeAll(
          messages.flatMap((bytes) => [...toHex(bytes), "\n"]),
        );
      } else {
        const bytes = Buffer.concat(messages);
        await output.writeAll(
          form === "binary" ? [bytes] : base64.write(bytes),
        );
      }
    }
  } finally {
    // After a bad line too, so that the vectors before it come out whole.
    await output.writeAll([base64.end()]);
  }
}
