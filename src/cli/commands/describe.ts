import type { Call } from "../arguments.ts";
import { escapeControls } from "../escape.ts";
import type { Output } from "../output.ts";
import { loadDescription } from "../source.ts";

export async function describe(
  { operands: [source] }: Call,
  output: Output,
): Promise<void> {
  const text = JSON.stringify(await loadDescription(source!), null, 2);
  await output.writeAll(
    text.split("\n").map((line) => `${escapeControls(line)}\n`),
  );
}
