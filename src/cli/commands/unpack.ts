import { messageReader } from "../../edge/decode_body.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";
import type { SchemaDecodeError } from "../../schema/errors.ts";
import { nodeOf } from "../../schema/node.ts";
import type { Json } from "../../schema/types.ts";
import {
  manyMessages,
  manyVectors,
  type ReadMessage,
} from "../../stream/framing.ts";
import type { Call } from "../arguments.ts";
import { jsonLine, jsonText } from "../forms/json_line.ts";
import type { Output } from "../output.ts";
import { Payload } from "../payload.ts";
import { loadSchema } from "../source.ts";

export async function unpack(call: Call, output: Output): Promise<void> {
  const payload = new Payload(call);
  if (!call.schema) return payload.print(manyVectors, jsonLine, output);
  const { schema } = await loadSchema(call.schema, call.type);
  const judge = messageReader(schema, call.settings);
  // Hooks only give their verdict, since a value need not hold all that is on the wire.
  const read: ReadMessage<Json, SchemaDecodeError> = (frame) => {
    const bytes = frame.source.subarray(frame.position, frame.end);
    const verdict = judge(frame);
    return "ok" in verdict
      ? { ok: true, value: jsonOfMessage(nodeOf(schema, "schema"), bytes) }
      : verdict;
  };
  await payload.print(
    manyMessages(read, true),
    (json) => [jsonText(json), "\n"],
    output,
  );
}
