import { messageReader } from "../../edge/decode_body.ts";
import { jsonOfMessage } from "../../json/json_maker.ts";
import { Decoding } from "../../schema/decoding.ts";
import type { SchemaDecodeError } from "../../schema/errors.ts";
import { nodeOf } from "../../schema/node.ts";
import type { Json } from "../../schema/types.ts";
import { messagesBehind } from "../../stream/frames.ts";
import { readAsVector, type ReadMessage } from "../../stream/framing.ts";
import type { Call } from "../arguments.ts";
import { jsonLine, jsonText } from "../forms/json_line.ts";
import type { Output } from "../output.ts";
import { Payload } from "../payload.ts";
import { loadSchema } from "../source.ts";

/** JSON has no place for what a value would keep. */
class Lossless extends Decoding {
  override keep(_: object, __: symbol, ___: number, start: number): boolean {
    const problem = "is not in the schema; to drop it, use --ignore-unknown";
    this.invalid(start, "element", problem);
    return false;
  }
}

export async function unpack(call: Call, output: Output): Promise<void> {
  const payload = new Payload(call);
  const { prefix } = call;
  if (!call.schema) {
    return payload.print(
      messagesBehind(prefix, readAsVector),
      jsonLine,
      output,
    );
  }
  const { schema } = await loadSchema(call.schema, call.type);
  const judge = messageReader(
    // Generated code would skip what is extra by itself.
    nodeOf(schema, "schema").plain ?? schema,
    call.ignoresUnknown ? Decoding : Lossless,
  );
  // Hooks only give their verdict, since a value need not hold all that is on the wire.
  const read: ReadMessage<Json, SchemaDecodeError> = (frame) => {
    const bytes = frame.source.subarray(frame.position, frame.end);
    const verdict = judge(frame);
    return "ok" in verdict
      ? { ok: true, value: jsonOfMessage(nodeOf(schema, "schema"), bytes) }
      : verdict;
  };
  await payload.print(
    messagesBehind(prefix, read),
    (json) => [jsonText(json), "\n"],
    output,
  );
}
