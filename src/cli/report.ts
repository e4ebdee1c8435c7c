import process from "node:process";
import { escapeControls } from "./escape.ts";

/** Writes to standard error, and resolves even if nobody reads it. */
export function report(lines: string[]): Promise<void> {
  const text = `variantvector: ${lines.map(escapeControls).join("\n")}\n`;
  if (process.stderr.listenerCount("error") === 0) {
    process.stderr.on("error", () => {});
  }
  return new Promise((done) => process.stderr.write(text, () => done()));
}

export function warn(message: string): Promise<void> {
  return report([`warning: ${message}`]);
}
