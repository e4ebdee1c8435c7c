// Pages of countries in Russian, Japanese and French, from the npm package world-countries.

import countries from "world-countries/countries.json" with { type: "json" };
import * as s from "../../src/schema/mod.ts";
import { times } from "./random.ts";
import type { RecordSet } from "./record_sets.ts";

const schema = s.record({
  items: s.array(s.record({
    id: s.uint,
    code: s.string,
    name: s.string,
    official: s.string,
    neighbours: s.string,
  })),
});

const LANGUAGES = { Russian: "rus", Japanese: "jpn", French: "fra" } as const;

export const worldText: RecordSet[] = Object.entries(LANGUAGES).map(
  ([name, language]) => {
    const nameOf = (code: string) =>
      countries.find(({ cca3 }) => cca3 === code)!.translations[language]
        .common;
    const rows = countries.map(({ cca2, cca3, borders, translations }, id) => ({
      id,
      code: cca2,
      name: nameOf(cca3),
      official: translations[language].official.slice(0, 80),
      neighbours: [cca3, ...borders].map(nameOf).join(", ").slice(0, 80),
    }));
    const pages = times(32, (page) => ({
      items: times(50, (i) => rows[(page * 37 + i) % rows.length]),
    }));
    return { name, schema, records: JSON.parse(JSON.stringify(pages)) };
  },
);
