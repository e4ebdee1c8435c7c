import { Buffer } from "node:buffer";
import { failure } from "../../core/errors.ts";
import { DEFAULTS, type Settings } from "../../core/options.ts";
import type { Result } from "../../core/result.ts";
import {
  decodeJsonMessage,
  type JsonError,
  messageOfJson,
} from "../../json/from_json.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";
import { parseJson } from "../../json/parse_json.ts";
import { array } from "../../schema/kinds/array.ts";
import { variant } from "../../schema/kinds/variant.ts";
import { measureJson } from "../../schema/measure_json.ts";
import { type Node, nodeOf } from "../../schema/node.ts";
import { withPrefix } from "../../stream/length_prefix.ts";
import type { Call } from "../arguments.ts";
import { UsageError } from "../errors.ts";
import { Base64Writer } from "../forms/base64.ts";
import { toHex } from "../forms/hex.ts";
import { JsonValues } from "../forms/json_values.ts";
import { parseText } from "../forms/text.ts";
import { readChunks } from "../input.ts";
import type { Output } from "../output.ts";
import { loadSchema } from "../source.ts";

export async function pack(call: Call, output: Output): Promise<void> {
  const { form } = call;
  if (form === "binary" && output.isTerminal) {
    throw new UsageError(
      "Binary would garble the terminal: use --to hex, --to base64, -o FILE or a pipe",
    );
  }
  const base64 = new Base64Writer();
  try {
    for await (
      const messages of call.schema
        ? typedMessages(call, call.schema)
        : vectors(call)
    ) {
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

/** Yields the messages that `convert` makes of each JSON value, also those before a fault. */
async function* messagesIn(
  { operands: [file], prefix }: Call,
  parser: JsonValues,
  encode: (
    json: unknown,
  ) => Result<Uint8Array, { message: string; kind: string }>,
): AsyncGenerator<Uint8Array[]> {
  const convert = withPrefix(prefix, encode, failure);
  for await (const found of parseText(readChunks(file), parser)) {
    const messages: Uint8Array[] = [];
    try {
      for (const { value, line } of found) {
        const bytes = convert(value);
        if (bytes.ok) messages.push(bytes.value);
        else parser.fail(`${bytes.error.message} (${bytes.error.kind})`, line);
      }
    } finally {
      yield messages;
    }
  }
}

const parseExactly = (text: string): unknown =>
  parseJson(text, measureJson(text).longNumbers);

function vectors(call: Call): AsyncGenerator<Uint8Array[]> {
  const limits = { ...DEFAULTS, maxElements: Infinity };
  const node = nodeOf(array(variant), "a vector");
  return messagesIn(
    call,
    new JsonValues("pack", parseExactly, true),
    (json) => messageOfJson(node, json, limits, true),
  );
}

async function* typedMessages(
  call: Call,
  source: string,
): AsyncGenerator<Uint8Array[]> {
  const { type, settings, ignoresUnknown } = call;
  const { schema } = await loadSchema(source, type);
  const node = nodeOf(schema, "schema");
  const options = {
    ...settings,
    maxElements: Infinity,
    // As in a request, a check must know each key of a `json`.
    sender: ignoresUnknown ? "trusted" as const : "caller" as const,
    unknownKey: ignoresUnknown
      ? undefined
      : "the key is not in the schema; to drop it, use --ignore-unknown",
  };
  yield* messagesIn(
    call,
    new JsonValues("pack", parseExactly),
    (json) => messageOf(node, json, options),
  );
}

/** Hooks only give their verdict, since a value need not hold all that the JSON does. */
function messageOf(
  node: Node,
  json: unknown,
  settings: Settings,
): Result<Uint8Array, JsonError> {
  const bytes = messageOfJson(node, json, settings, true);
  if (!bytes.ok) return bytes;
  const verdict = decodeJsonMessage(node, bytes.value, settings);
  // The way back through JSON fills in the fallbacks.
  return verdict.ok
    ? messageOfJson(node, jsonOfMessage(node, bytes.value), settings)
    : verdict;
}
