// Real records from the npm packages vega-datasets (US flights, films and USGS
// earthquakes) and world-countries, each with its schema.

import countries from "world-countries/countries.json" with { type: "json" };
import * as s from "../../src/schema/mod.ts";
import earthquakes from "../node_modules/vega-datasets/data/earthquakes.json" with {
  type: "json",
};
import flights from "../node_modules/vega-datasets/data/flights-5k.json" with {
  type: "json",
};
import films from "../node_modules/vega-datasets/data/movies.json" with {
  type: "json",
};
import { times } from "./random.ts";

export interface RecordSet {
  name: string;
  schema: s.Schema<unknown, never>;
  /** Many different values, so that no cache sees the same one twice running. */
  records: object[];
}

const text = s.optional(s.string);
const count = s.optional(s.uint);
const measure = s.optional(s.float("compact"));

const Flight = s.record({
  date: s.string,
  delay: s.int("compact"),
  distance: s.uint,
  origin: s.string,
  destination: s.string,
});

const filmFields = {
  title: s.string,
  usGross: count,
  worldwideGross: count,
  dvdSales: count,
  budget: count,
  released: s.string,
  rating: text,
  minutes: count,
  distributor: text,
  source: text,
  genre: text,
  creativeType: text,
  director: text,
  tomatoes: count,
  imdbRating: measure,
  imdbVotes: count,
};

const Country = s.record({
  name: s.string,
  official: s.string,
  nativeName: text,
  japanese: s.string,
  flag: s.string,
  capital: text,
  region: s.string,
  currency: text,
  code: count,
  independent: s.optional(s.bool),
  unMember: s.bool,
  landlocked: s.bool,
  borders: s.uint,
  latitude: s.float("compact"),
  longitude: s.float("compact"),
  area: s.float("compact"),
});

const Earthquake = s.record({
  id: s.string,
  properties: s.record({
    mag: s.float("compact"),
    place: s.string,
    time: s.uint,
    url: s.string,
    felt: count,
    status: s.string,
    sig: s.uint,
    dmin: measure,
    rms: measure,
    gap: measure,
    magType: s.string,
  }),
  geometry: s.record({
    type: s.string,
    coordinates: s.array(s.float("compact")),
  }),
});

const first = <T>(object: Record<string, T>): T | undefined =>
  Object.values(object)[0];

/** Keeps what the schema has, without nulls, in objects as `JSON.parse` makes them. */
function recordSet(
  name: string,
  schema: RecordSet["schema"],
  values: object[],
): RecordSet {
  const records = values.map((value) => {
    const result = schema["~standard"].validate(value);
    if (result.issues) throw new Error(result.issues[0]!.message);
    return result.value;
  });
  return { name, schema, records: JSON.parse(JSON.stringify(records)) };
}

function listsOf(name: string, { schema, records }: RecordSet): RecordSet {
  const lists = times(32, (i) => ({
    items: times(100, (j) => records[(i * 100 + j) % records.length]),
  }));
  return recordSet(name, s.record({ items: s.array(schema) }), lists);
}

const small = recordSet("5 fields", Flight, flights.slice(0, 3200));

const wide = recordSet(
  "16 fields",
  s.record(filmFields),
  films.map((film) => {
    const values = Object.values(film);
    const entries = Object.keys(filmFields).map((name, i) => [name, values[i]]);
    // A few titles, such as 1941, are numbers in the source.
    return { ...Object.fromEntries(entries), title: String(values[0]) };
  }),
);

const international = recordSet(
  "16 fields, non-ASCII",
  Country,
  countries.map((country) => ({
    ...country,
    name: country.name.common,
    official: country.name.official,
    nativeName: first(country.name.native)?.common,
    japanese: country.translations.jpn.common,
    capital: country.capital[0],
    currency: first(country.currencies)?.name,
    code: Number(country.ccn3) || undefined,
    borders: country.borders.length,
    latitude: country.latlng[0],
    longitude: country.latlng[1],
  })),
);

export const recordSets: RecordSet[] = [
  small,
  wide,
  international,
  recordSet("nested, with floats", Earthquake, earthquakes.features),
  listsOf("100 of 5 fields", small),
  listsOf("100 of 16 fields", wide),
  listsOf("100 of 16, non-ASCII", international),
];
