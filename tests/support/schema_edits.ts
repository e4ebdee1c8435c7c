// Random edits of a description, such as a schema's author might make.

import fc from "fast-check";
import { compare, type Description } from "../../src/reflect/mod.ts";
import { placesIn } from "./json_edits.ts";

// deno-lint-ignore no-explicit-any
type Part = any;

const KINDS = [
  "uint",
  "u64",
  "int",
  "i64",
  "bool",
  "float",
  "date",
  "string",
  "bytes",
  "uuid",
  "json",
  "byteString",
  "variant",
];
const TWINS: Record<string, string> = {
  uint: "u64",
  int: "i64",
  uuid: "bytes",
  json: "string",
  u64: "uint",
  bytes: "uuid",
  string: "byteString",
};

const wrap = (kind: string, schema: Part) => ({ kind, schema });

function withList(
  part: Part,
  change: (list: Part[], make: (schema: Part) => Part) => unknown,
) {
  const list = part.fields ?? part.cases ?? part.items ?? part.names;
  if (!list) return;
  const code = list[0]?.code === undefined
    ? {}
    : { code: typeof list[0].code === "string" ? "new" : 99 };
  change(
    list,
    (schema) =>
      part.kind === "enum"
        ? "added"
        : part.items
        ? schema
        : { name: "added", ...code, ...!part.names && { schema } },
  );
  if (!("code" in code) && (part.fields ?? part.cases)) {
    list.forEach((member: Part, i: number) => member.position = i);
  }
  return part;
}

/** Each gives the edited part, or undefined if it does not apply. */
const EDITS: ((part: Part, n: number) => Part)[] = [
  (part) => wrap("optional", part),
  (part) => wrap("nullable", part),
  (part) => wrap("retired", part),
  (part) => part.schema,
  (part) => ({ ...wrap("doc", part), text: "New" }),
  (part, n) =>
    part.kind === "constrain"
      ? { ...part, [part.maxLength ? "maxLength" : "max"]: n % 20 }
      : undefined,
  (part) =>
    part.cases &&
    {
      ...part,
      unknown: part.unknown
        ? undefined
        : part.kind === "coded"
        ? "unknown"
        : part.cases[0].name,
    },
  (part, n) =>
    part.kind === "retired"
      ? wrap("retired", KINDS[n % KINDS.length])
      : undefined,
  (_, n) => KINDS[n % KINDS.length],
  (part) => typeof part === "string" ? TWINS[part] : undefined,
  (part) =>
    part.item && { ...part, kind: part.kind === "set" ? "array" : "set" },
  (part) =>
    part.kind === "dict" ? { ...part, kind: "map", key: "string" } : undefined,
  (part) =>
    part.fields &&
    { kind: "tuple", items: part.fields.map(({ schema }: Part) => schema) },
  (part) =>
    part.tag && { kind: "union", cases: part.cases, unknown: part.unknown },
  (part) =>
    part.names &&
    { ...part, open: !part.open },
  ...["optional", "nullable", "retired", ""].map(
    (kind) => (part: Part, n: number) =>
      withList(part, (list, make) => {
        const schema = part.tag
          ? { kind: "record", fields: [] }
          : KINDS[n % KINDS.length];
        list.push(make(kind ? wrap(kind, schema) : schema));
      }),
  ),
  ...["rest", "counted"].flatMap((kind) => [
    (part: Part) => part.item || part.value ? wrap(kind, part) : undefined,
    (part: Part, n: number) =>
      part.fields &&
      withList(part, (list, make) =>
        list.push(
          make(wrap(kind, { kind: "array", item: KINDS[n % KINDS.length] })),
        )),
  ]),
  (part) =>
    ["rest", "counted"].includes(part.kind)
      ? { ...part, flat: !part.flat }
      : undefined,
  (part) =>
    part.fields || part.kind === "coded" ? wrap("inline", part) : undefined,
  (part, n) =>
    part.form?.startsWith("cast")
      ? { ...part, form: ["cast", "cast32", "cast8"][n % 3] }
      : undefined,
  (part) => withList(part, (list) => list.pop()),
  (part) => withList(part, (list) => list.reverse()),
  (part) => withList(part, (list, make) => list.unshift(make("uint"))),
  (part) =>
    withList(part, (list) => list[0]?.name && (list[0].name = "renamed")),
];

export const schemaEdits = fc.array(
  fc.tuple(fc.noBias(fc.nat(9999)), fc.noBias(fc.nat(9999))),
  { minLength: 1, maxLength: 2 },
);

/** The result need not be a valid description. */
export function editDescription(
  description: Description,
  changes: [number, number][],
): Description {
  const edited = { ...structuredClone(description), version: 5 };
  for (const [at, n] of changes) {
    const candidates = placesIn(edited)
      .filter(([parent, key]) =>
        parent === edited.schemas || parent === edited.shared ||
        ["schema", "item", "key", "value"].includes(key) && parent[key]
      )
      .flatMap(([parent, key]) =>
        EDITS.map((edit) => ({
          parent,
          key,
          part: edit(structuredClone(parent[key]), n),
        }))
      )
      .filter(({ part }) => part !== undefined);
    const { parent, key, part } = candidates[at % candidates.length]!;
    parent[key] = part;
  }
  return edited;
}

/** A later version, in which each part that can grow without a break has grown. */
export function grown(first: Description, seed: number): Description {
  const later = { ...structuredClone(first), version: 5 };
  const fields = KINDS.filter((kind) => kind !== "variant");
  for (const [parent, key] of placesIn(later)) {
    const part = parent[key];
    const list = part?.kind &&
      (part.fields ?? part.cases ?? part.items ?? part.names);
    const isChoice = part?.cases ?? part?.names;
    if (!Array.isArray(list) || isChoice && !part.open && !part.unknown) {
      continue;
    }
    const scalar = fields[seed++ % fields.length];
    const field = { position: 0, name: "newer", schema: scalar };
    withList(
      part,
      (list, make) =>
        list.push(make(
          part.tag
            // An unknown case of a coded reads its strings as text.
            ? {
              kind: "record",
              fields: [
                part.kind === "coded" && scalar === "byteString"
                  ? { ...field, schema: "string" }
                  : field,
              ],
            }
            : wrap("optional", scalar),
        )),
    );
    if (compare(first, later).some(({ severity }) => severity === "breaking")) {
      list.pop();
    }
  }
  return later;
}

/** The versions that come of each edit in turn, leaving out those that are not safe. */
export function safeChain(
  first: Description,
  changes: [number, number][],
): Description[] {
  const versions = [first];
  for (const change of changes) {
    const next = editDescription(versions.at(-1)!, [change]);
    if (
      compare(versions.at(-1)!, next).every(({ severity }) =>
        severity === "safe"
      )
    ) versions.push(next);
  }
  return versions;
}

export const manyEdits = fc.array(
  fc.tuple(fc.noBias(fc.nat(9999)), fc.noBias(fc.nat(9999))),
  { minLength: 30, maxLength: 30 },
);
