import { unwrap } from "../../core/result.ts";
import { messageReader } from "../../edge/decode_body.ts";
import { toJson } from "../../reflect/json/to_json.ts";
import { manyMessages, manyVectors } from "../../stream/framing.ts";
import type { Call } from "../arguments.ts";
import { jsonLine, jsonText } from "../forms/json_line.ts";
import type { Output } from "../output.ts";
import { Payload } from "../payload.ts";
import { loadSchema } from "../source.ts";

export async function unpack(call: Call, output: Output): Promise<void> {
  const payload = new Payload(call);
  if (!call.schema) return payload.print(manyVectors, jsonLine, output);
  const { schema } = await loadSchema(call.schema, call.type);
  const { settings } = call;
  await payload.print(
    manyMessages(messageReader(schema, settings), true),
    (value) => [jsonText(unwrap(toJson(schema, value, settings))), "\n"],
    output,
  );
}
