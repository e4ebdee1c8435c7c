// Replies of GitHub's API, as the npm package @octokit/fixtures recorded them.

import * as s from "../../src/schema/mod.ts";
import issues from "../node_modules/@octokit/fixtures/scenarios/api.github.com/paginate-issues/normalized-fixture.json" with {
  type: "json",
};
import labels from "../node_modules/@octokit/fixtures/scenarios/api.github.com/labels/normalized-fixture.json" with {
  type: "json",
};
import protection from "../node_modules/@octokit/fixtures/scenarios/api.github.com/branch-protection/normalized-fixture.json" with {
  type: "json",
};
import repository from "../node_modules/@octokit/fixtures/scenarios/api.github.com/rename-repository/normalized-fixture.json" with {
  type: "json",
};
import search from "../node_modules/@octokit/fixtures/scenarios/api.github.com/search-issues/normalized-fixture.json" with {
  type: "json",
};
import statuses from "../node_modules/@octokit/fixtures/scenarios/api.github.com/create-status/normalized-fixture.json" with {
  type: "json",
};
import { times } from "./random.ts";
import type { RecordSet } from "./record_sets.ts";

/** Code for a schema that fits all the samples. Equal parts share one constant. */
function sourceOf(samples: unknown[], constants: Map<string, string>): string {
  const of = (parts: unknown[]) => sourceOf(parts, constants);
  const without = (value: unknown) =>
    of(samples.filter((sample) => sample !== value));
  if (samples.includes(undefined)) return `s.optional(${without(undefined)})`;
  if (samples.includes(null)) return `s.nullable(${without(null)})`;
  const [first = ""] = samples;
  if (Array.isArray(first)) return `s.array(${of(samples.flat())})`;
  if (typeof first !== "object") {
    return {
      string: "s.string",
      number: "s.uint",
      boolean: "s.bool",
    }[typeof first as "string"];
  }
  const objects = samples as Record<string, unknown>[];
  const fields = [...new Set(objects.flatMap(Object.keys))].map((name) =>
    `${JSON.stringify(name)}: ${of(objects.map((object) => object[name]))}`
  );
  const code = `s.record({ ${fields.join(", ")} })`;
  if (!constants.has(code)) constants.set(code, `Part${constants.size}`);
  return constants.get(code)!;
}

export interface Payload extends RecordSet {
  /** The body of a function of `s` that defines the schema, as a user would. */
  source: string;
  /** The same schema, with bounds on every string and number. */
  bounded: RecordSet["schema"];
}

const BOUNDED = {
  ...s,
  string: s.constrain(s.string, { maxLength: 10_000 }),
  uint: s.constrain(s.uint, { max: 2 ** 40 }),
};

function payload(name: string, samples: unknown[]): Payload {
  const constants = new Map<string, string>();
  const root = sourceOf(samples, constants);
  const source = `${
    [...constants].map(([code, name]) => `const ${name} = ${code};\n`).join("")
  }return ${root};`;
  const define = new Function("s", source);
  const texts = samples.map((sample) => JSON.stringify(sample));
  const size = texts[0]!.length;
  return {
    name: `${name}, ${
      size < 1000 ? `${size} B` : `${(size / 1000).toFixed(1)} KB`
    }`,
    schema: define(s),
    bounded: define(BOUNDED),
    source,
    records: times(32, (i) => JSON.parse(texts[i % texts.length]!)),
  };
}

const replies = (exchanges: { response: unknown }[], ...chosen: number[]) =>
  chosen.map((i) => exchanges[i]!.response);

export const apiPayloads: Payload[] = [
  payload("label", replies(labels, 1, 2, 3)),
  payload("rules", replies(protection, 1)),
  payload("status", replies(statuses, 0, 1)),
  payload("search", replies(search, 0)),
  payload("repository", replies(repository, 0, 2, 4)),
  payload("10 issues", [{
    items: replies(issues, 0, 1, 2, 3).flat().slice(0, 10),
  }]),
];

/** What the benchmark of requests reads and writes. */
export const requestPayloads: Payload[] = [
  ...[0, 2, 5].map((i) => apiPayloads[i]!),
  payload("30 statuses", [{
    items: times(30, (i) => replies(statuses, i % 2)[0]),
  }]),
];
