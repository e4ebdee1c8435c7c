// Random values of any schema, in the form that decoding gives.

import fc from "fast-check";
import { unwrap } from "../../mod.ts";
import { slotOf } from "../../src/reflect/slot.ts";
import { isNarrowCast, NARROW_CASTS } from "../../src/schema/bounds.ts";
import { decode, encode, fromVector } from "../../src/schema/mod.ts";
import {
  childrenOf,
  fieldNodeOf,
  type Member,
  type Node,
} from "../../src/schema/node.ts";
import { blob, text, uint64 } from "./arbitraries.ts";
import { errorOf } from "./results.ts";

type Values = fc.Arbitrary<unknown>;

const signed = uint64.map((value) => BigInt.asIntN(64, value));

export const hostileName = fc.constantFrom(
  "__proto__",
  "constructor",
  "toString",
  "",
  "a b",
  "é",
  '"',
  "\u2028",
  "*/",
  "${0}",
  "back\\slash",
);

const PLAIN = {
  uint: fc.oneof(
    fc.nat(300),
    fc.maxSafeNat(),
    uint64.map((n) => Number(n % 2n ** 53n)),
  ),
  u64: uint64,
  int: fc.oneof(
    fc.integer({ min: -300, max: 300 }),
    fc.maxSafeInteger(),
    fc.integer(),
  ),
  i64: signed,
  bool: fc.boolean(),
  float: fc.oneof(fc.double(), fc.integer().map((n) => n / 8)),
  date: fc.date({ noInvalidDate: true }),
  string: text,
  bytes: blob,
  byteString: fc.oneof(
    blob,
    text.map((text) => new TextEncoder().encode(text)),
  ),
  variant: fc.oneof(uint64, text, blob),
  bits: fc.array(fc.boolean(), { maxLength: 20 }),
  uuid: fc.uuid(),
  // In a list, since a null at the top is one with the null of `nullable`.
  json: fc.jsonValue({ maxDepth: 2 }).map((value) =>
    JSON.parse(JSON.stringify([value]))
  ),
};

const isRebuilt = (graph: Node) =>
  errorOf(encode(graph as never, [] as never)).kind === "invalid-value";

const holdsCoded = (record: Node) =>
  childrenOf(slotOf(record).core).some((field) =>
    slotOf(field).core.kind === "coded"
  );

export const valuesOf = (schema: unknown): Values =>
  values(fieldNodeOf(schema, "schema"), 0);

function values(node: Node, depth: number): Values {
  const of = (child: Node) => values(child, depth + 1);
  // Deep in a recursive schema, all that may be empty is.
  const isDeep = depth > 8;
  const list = (make: () => Values) =>
    isDeep ? fc.constant([]) : fc.array(make(), { maxLength: 4 });
  const keys = (key: Node) =>
    fc.uniqueArray(of(key), {
      maxLength: 4,
      selector: (value) => fc.stringify(value).replace(/^-0$/, "0"),
    });
  const fields = (members: readonly Member[]) =>
    fc.tuple(...members.map(({ node }) => of(node))).map((values) =>
      Object.fromEntries(
        members.map(({ name }, i) => [name, values[i]]).filter(([, value]) =>
          value !== undefined
        ),
      )
    );
  const pairs = (keys: fc.Arbitrary<unknown[]>, value: Node) =>
    fc.tuple(keys, list(() => of(value))).map(([keys, values]) =>
      values.slice(0, keys.length).map((
        value,
        i,
      ): [unknown, unknown] => [keys[i], value])
    );

  switch (node.kind) {
    case "typedArray": {
      const item = node.type.startsWith("Big")
        ? signed
        : node.type.startsWith("Float")
        ? fc.float({ noNaN: true })
        : fc.integer();
      return fc.array<unknown>(item, { maxLength: 9 }).map((items) =>
        Reflect.get(globalThis, node.type as string).from(items)
      );
    }
    case "storedAs":
      if (node.form === "microseconds" || node.form === "nanoseconds") {
        return uint64.map((count) => fromVector(node, [count]))
          .filter((date) => date.ok).map(unwrap);
      }
      if (isNarrowCast(node.form)) return fc.integer(NARROW_CASTS[node.form]);
      // What the form cannot hold is rounded or refused.
      return (PLAIN[node.scalar] as Values)
        .map((value) => encode(node as never, value as never))
        .filter((bytes) => bytes.ok)
        .map((bytes) => unwrap(decode(node as never, unwrap(bytes))));
    case "enum":
      return fc.oneof(
        fc.constantFrom(...node.names),
        ...node.isOpen
          ? [
            (typeof node.codes[0] === "string" ? text : uint64 as Values)
              .map((code) => unwrap(fromVector(node, [code as string]))),
          ]
          : [],
      );
    case "record":
      return fields(node.fields);
    case "tuple":
      return fc.tuple(...node.items.map(of));
    case "array":
      return list(() => of(node.item));
    case "set":
      return keys(node.item).map((items) => new Set(items));
    case "map":
      return pairs(keys(node.key), node.value).map((entries) =>
        new Map(entries)
      );
    case "dict":
      return pairs(
        fc.uniqueArray(fc.oneof(text, hostileName, fc.nat().map(String))),
        node.value,
      ).map(Object.fromEntries);
    case "union":
    case "tagged":
    case "coded":
      return fc.oneof(
        ...node.kind === "coded" && node.unknown !== undefined
          ? [
            fc.record({
              code: (typeof node.codes[0] === "string"
                ? text
                : PLAIN.uint as Values).filter((code) =>
                  !node.codes.includes(code as string)
                ),
              elements: list(() =>
                PLAIN.variant
              ),
            }).map((members) => ({ [node.tag]: node.unknown, ...members })),
          ]
          : [],
        ...node.cases.filter((member) => member.node.kind !== "retired").sort((
          a,
          b,
        ) =>
          isDeep
            ? Number(holdsCoded(a.node)) -
              Number(holdsCoded(b.node))
            : 0
        ).slice(
          0,
          isDeep ? 1 : undefined,
        ).map((
          { name, node: inner },
        ) =>
          of(inner).map((value) =>
            node.kind === "union"
              ? { kind: name, value }
              : { [node.tag]: name, ...value as object }
          )
        ),
      );
    case "optional":
      if (node.fallback) return of(node.inner);
      return isDeep
        ? fc.constant(undefined)
        : fc.option(of(node.inner), { nil: undefined, freq: 3 });
    case "nullable":
      return isDeep
        ? fc.constant(null)
        : fc.option(of(node.inner), { freq: 3 });
    case "retired":
      return fc.constant(undefined);
    case "lazy":
      return of(node.target());
    case "transform":
      return values(node.inner, depth).map(node.hooks.decode);
    case "constrain":
      return values(node.inner, depth).filter((value) =>
        encode(node as never, value as never).ok
      );
    case "graphRef":
      return fc.nat(1);
    case "graph": {
      const tables = (minLength: number) =>
        fc.array(of(childrenOf(node.inner)[0]!), { minLength, maxLength: 4 });
      // One that was rebuilt from a description takes its table as it is.
      if (isRebuilt(node)) return tables(2);
      // Its positions lead only forward, so that values share nodes but have no cycle.
      return tables(1).map((table) => {
        const rows = structuredClone(table) as { links: unknown[] }[];
        rows.forEach((row, i) =>
          row.links = row.links.map((step) => rows[i + 1 + Number(step)])
            .filter(Boolean)
        );
        return rows[0];
      });
    }
    case "rest":
    case "counted":
    case "inline":
    case "refine":
      return values(node.inner, depth);
    default:
      return PLAIN[node.kind];
  }
}
