import process from "node:process";
import type { Call } from "../arguments.ts";
import { Columns } from "../dump/columns.ts";
import { type Dump, frameRows } from "../dump/frames.ts";
import { messageRows } from "../dump/messages.ts";
import { vectorRows } from "../dump/vectors.ts";
import type { Output } from "../output.ts";
import { Payload } from "../payload.ts";
import { loadSchema } from "../source.ts";

export async function inspect(call: Call, output: Output): Promise<void> {
  const schema = call.schema && await loadSchema(call.schema, call.type);
  const rowsFrom = (first: number): Dump =>
    schema
      ? messageRows(schema, first)
      : vectorRows(call.opensNested ? call.settings.maxDepth : 1, first);
  const framing = call.prefix ? frameRows(call.prefix, rowsFrom) : rowsFrom(0);
  const layout = new Columns(output.isTerminal && allowsColor());
  await new Payload(call).print(framing, (rows) => layout.lines(rows), output);
}

function allowsColor(): boolean {
  // Deno would ask for permission to read the environment.
  const { Deno } = globalThis as { Deno?: { noColor: boolean } };
  return !(Deno ? Deno.noColor : process.env.NO_COLOR);
}
