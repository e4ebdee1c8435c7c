import { readFileSync } from "node:fs";
import type { Description } from "@nir3x/variantvector/reflect";

/** Each line has the description of a random schema, and two of its messages. */
export const corpus: {
  description: Description;
  messages: { hex: string; json: unknown }[];
}[] = readFileSync(new URL("corpus.jsonl", import.meta.url), "utf8")
  .trimEnd().split("\n").map((line) => JSON.parse(line));
