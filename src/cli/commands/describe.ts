import type { Call } from "../arguments.ts";
import { prettyJson } from "../forms/json_line.ts";
import type { Output } from "../output.ts";
import { describeSource } from "../source.ts";

export async function describe(
  { operands: [source] }: Call,
  output: Output,
): Promise<void> {
  await output.writeAll(prettyJson(await describeSource(source!)));
}
