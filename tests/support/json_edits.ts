import fc from "fast-check";

// deno-lint-ignore no-explicit-any
type Tree = any;

/** Every place in some JSON, as its parent and its key. */
export function placesIn(json: Tree): [Tree, string][] {
  if (typeof json !== "object" || json === null || ArrayBuffer.isView(json)) {
    return [];
  }
  return Object.keys(json).flatMap((
    key,
  ): [Tree, string][] => [[json, key], ...placesIn(json[key])]);
}

const intruder = fc.oneof(
  fc.jsonValue({ maxDepth: 1 }),
  fc.constantFrom<unknown>(
    undefined,
    null,
    "uint",
    "optional",
    "retired",
    "tagged",
    "__proto__",
    "NaN",
    "-1",
    2 ** 53,
    0.5,
    "\ud800",
    [],
    {},
    { kind: "ref", name: "T" },
  ),
);

export const jsonEdits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(99_999)),
    from: fc.option(fc.noBias(fc.nat(99_999))),
    intruder,
  }),
  { maxLength: 2 },
);

/** Replaces parts, with others of the same JSON or with an intruder. */
export function damageJson(
  json: unknown,
  changes: { at: number; from: number | null; intruder: unknown }[],
): unknown {
  const root = structuredClone([json]);
  for (const { at, from, intruder } of changes) {
    const places = placesIn(root);
    const [parent, key] = places[at % places.length]!;
    const [source, sourceKey] = from !== null && from % 2
      ? places[from % places.length]!
      : [[intruder], 0];
    Object.defineProperty(parent, key, {
      value: structuredClone(source[sourceKey]),
    });
  }
  return root[0];
}
