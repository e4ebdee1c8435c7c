// Real records from the npm packages emojibase-data and world-countries, each
// with the same shape as a schema and as a protobuf message.

import { createRequire } from "node:module";
import * as s from "../src/schema/mod.ts";

export interface RecordSet {
  name: string;
  schema: s.Schema<unknown, never>;
  proto: string;
  records: object[];
}

const require = createRequire(import.meta.url);

/** Keeps the named keys, in objects as `JSON.parse` makes them. */
const project = (records: object[], keys: string): object[] =>
  JSON.parse(JSON.stringify(records, keys.split(" ")));

const countries = require("world-countries");

export const recordSets: RecordSet[] = [{
  name: "emoji (flat)",
  schema: s.record({
    label: s.string,
    hexcode: s.string,
    emoji: s.string,
    type: s.uint,
    version: s.float,
    order: s.optional(s.uint),
    group: s.optional(s.uint),
    subgroup: s.optional(s.uint),
  }),
  proto: `message Record {
    required string label = 1; required string hexcode = 2; required string emoji = 3;
    required uint32 type = 4; required double version = 5;
    optional uint32 order = 6; optional uint32 group = 7; optional uint32 subgroup = 8; }`,
  records: project(
    require("emojibase-data/en/data.json"),
    "label hexcode emoji type version order group subgroup",
  ),
}, {
  name: "countries (flat)",
  schema: s.record({
    cca2: s.string,
    cca3: s.string,
    region: s.string,
    subregion: s.string,
    unMember: s.bool,
    landlocked: s.bool,
    area: s.float,
  }),
  proto: `message Record {
    required string cca2 = 1; required string cca3 = 2; required string region = 3;
    required string subregion = 4; required bool unMember = 5;
    required bool landlocked = 6; required double area = 7; }`,
  records: project(
    countries,
    "cca2 cca3 region subregion unMember landlocked area",
  ),
}, {
  name: "countries (nested)",
  schema: s.record({
    name: s.record({ common: s.string, official: s.string }),
    cca3: s.string,
    capital: s.array(s.string),
    borders: s.array(s.string),
    latlng: s.array(s.float),
    area: s.float,
  }),
  proto:
    `message Name { required string common = 1; required string official = 2; }
    message Record {
    required Name name = 1; required string cca3 = 2; repeated string capital = 3;
    repeated string borders = 4; repeated double latlng = 5 [packed = true];
    required double area = 6; }`,
  records: project(
    countries,
    "name common official cca3 capital borders latlng area",
  ),
}];
