// The ten shapes of vector that are compared. Text comes from the npm packages
// mime-db, world-countries and emojibase-data.

import en from "emojibase-data/en/compact.json" with { type: "json" };
import fr from "emojibase-data/fr/compact.json" with { type: "json" };
import hi from "emojibase-data/hi/compact.json" with { type: "json" };
import ja from "emojibase-data/ja/compact.json" with { type: "json" };
import ko from "emojibase-data/ko/compact.json" with { type: "json" };
import ru from "emojibase-data/ru/compact.json" with { type: "json" };
import th from "emojibase-data/th/compact.json" with { type: "json" };
import vi from "emojibase-data/vi/compact.json" with { type: "json" };
import zh from "emojibase-data/zh/compact.json" with { type: "json" };
import mimeDb from "mime-db/db.json" with { type: "json" };
import countries from "world-countries/countries.json" with { type: "json" };
import { below, pick, randomBytes, randomUint64, times } from "./random.ts";

export type Message = (number | bigint | string | Uint8Array)[];

export interface Row {
  name: string;
  /** Many different messages, so that no cache sees the same one twice running. */
  messages: Message[];
  /** The type in which the peers return this row's integers. */
  integers: "number" | "bigint";
}

const emojiLabels = (emojis: { label: string }[]) =>
  emojis.map(({ label }) => label);

const mediaTypes = Object.keys(mimeDb);
const english = emojiLabels(en);
const countryNames = countries.map(({ name }) => name.common);
const mostlyAscii = [...mediaTypes, ...english, ...countryNames];
const labelsByLanguage = [ru, ja, zh, ko, hi, th, fr, vi]
  .map(emojiLabels);
const manyScripts = [
  ...labelsByLanguage.flat(),
  ...countries.flatMap(({ translations }) =>
    Object.values(translations).map(({ common }) => common)
  ),
];

const encoder = new TextEncoder();

/** A flat copy, as text that was read or parsed is. */
const flatten = (text: string) =>
  new TextDecoder().decode(encoder.encode(text));

function paragraph(words: string[]): string {
  const chosen: string[] = [];
  for (let size = 0; size < 3000;) {
    chosen.push(pick(words));
    size += encoder.encode(chosen.at(-1)).length + 1;
  }
  return flatten(chosen.join(" "));
}

function row(
  name: string,
  count: number,
  make: () => Message,
  integers: Row["integers"] = "number",
): Row {
  return { name, messages: times(count, make), integers };
}

const tableRow = (): Message => [
  below(1_000_000),
  pick(mediaTypes),
  1_700_000_000 + below(100_000_000),
  pick(english),
  below(2),
  randomBytes(16),
  pick(countryNames),
  below(600),
  pick(manyScripts),
  below(100),
];

export const rows: Row[] = [
  row(
    "3 elements",
    512,
    () => [below(1000), pick(countryNames), randomBytes(3)],
  ),
  row("10 mixed fields", 512, tableRow),
  row("1,000 mixed elements", 64, () => times(100, tableRow).flat()),
  row("1,000 32-bit integers", 64, () => times(1000, () => below(2 ** 32))),
  row("1,000 small integers", 64, () => times(1000, () => below(5000))),
  row("1,000 64-bit ids", 64, () => times(1000, randomUint64), "bigint"),
  row(
    "1,000 ASCII-ish strings",
    64,
    () => times(1000, () => pick(mostlyAscii)),
  ),
  row("1,000 world strings", 64, () => times(1000, () => pick(manyScripts))),
  // Half are ASCII, a quarter English with a few other characters, a quarter neither.
  row(
    "8 strings of 3 KB",
    64,
    () =>
      times(8, (i) =>
        paragraph(
          i < 4 ? mediaTypes : i < 6 ? english : pick(labelsByLanguage),
        )),
  ),
  row("32 blobs of 1 KiB", 64, () => times(32, () => randomBytes(1024))),
];
