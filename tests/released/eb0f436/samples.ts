// Seeded schemas of every released kind, each with a maker of good and wrong values.

import type * as schemas from "@nir3x/variantvector/schema";
import { Random } from "./random.ts";

// deno-lint-ignore no-explicit-any
export type Any = any;
export type Kinds = typeof schemas;

/** `spoils` says of each part whether to put a wrong value there. */
type Make = (random: Random, spoils: () => boolean) => Any;

export interface Sample {
  schema: Any;
  make: Make;
}

const SAFE = Number.MAX_SAFE_INTEGER;
// deno-fmt-ignore
const UINTS = [0, 1, 2, 7, 127, 128, 300, 2 ** 14, 2 ** 21, 2 ** 28, 2 ** 31, 2 ** 32, 2 ** 35, 2 ** 42, 2 ** 49, SAFE];
// deno-fmt-ignore
const TEXTS = ["", "a", "tea", "é", "чай", "🍵", "\ufeffx", "\ufffd", "7", "x".repeat(25), "y".repeat(65), "z".repeat(130), "世界".repeat(30)];
// deno-fmt-ignore
const NAMES = ["a", "b", "c", "d", "e", "f", "g", "h", "value", "kind", "__proto__", "constructor", "toString", "a b", ""];
// deno-fmt-ignore
export const INTRUDERS: readonly (() => unknown)[] = [
  () => undefined, () => null, () => -1, () => -0, () => 1.5, () => NaN, () => Infinity, () => 2 ** 53, () => 1000,
  () => true, () => "", () => "a", () => "12", () => "NaN", () => "\ud800", () => `${"x".repeat(70)}\udc00`,
  () => "2020-02-30T00:00:00Z", () => "2020-01-02 03:04+01", () => "18446744073709551616", () => [], () => [[]], () => [1, 2, 3, 4, 5],
  () => ({}), () => ({ kind: "a" }), () => Object.create(null), () => 7n, () => -1n, () => 2n ** 64n,
  () => new Date(NaN), () => new Date(5), () => new Map(), () => new Set([1]), () => new Uint8Array(2), () => new Error("e"),
  () => ({ get a() { throw new Error("getter"); } }),
];

const of = (schema: Any, ...values: unknown[]): Sample => ({
  schema,
  make: (random) => structuredClone(random.pick(values)),
});

// deno-fmt-ignore
const SCALARS: ((s: Kinds) => Sample)[] = [
  (s) => of(s.uint, ...UINTS),
  (s) => of(s.string, ...TEXTS),
  (s) => of(s.int, ...UINTS, -1, -64, -65, -(2 ** 31), -(2 ** 52), -SAFE),
  (s) => of(s.bool, true, false),
  (s) => of(s.float, 0, -0, 17, 0.1, -21.5, 1e300, NaN, Infinity, -Infinity),
  (s) => of(s.date, ...[0, -1, 1.7e12, 8.64e15, -8.64e15].map((time) => new Date(time))),
  (s) => of(s.u64, 0n, 300n, 2n ** 53n + 1n, 2n ** 64n - 1n),
  (s) => of(s.i64, 0n, -1n, 2n ** 63n - 1n, -(2n ** 63n)),
  (s) => of(s.enumOf(["a", "b", "c"]), "a", "b", "c"),
  (s) => of(s.enumOf(["other", "a"], { unknown: "other" }), "other", "a"),
  (s) => of(s.bytes, new Uint8Array(0), Uint8Array.of(1, 0, 7), new Uint8Array(130)),
  (s) => of(s.uuid, "00000000-0000-0000-0000-0000000000ff", "123E4567-E89B-12D3-A456-426614174000"),
  (s) => of(s.bits, [], [true], Array(9).fill(true)),
  (s) => of(s.json, null, 1, "é", [1, [2]], { a: { b: [] }, c: -0 }),
  (s) => of(s.typedArray(Int16Array), new Int16Array(0), Int16Array.of(1, -2)),
  (s) => of(s.float32Array, Float32Array.of(0.5, Infinity)),
  (s) => of(s.constrain(s.uint, { min: 1, max: 200 }), 1, 128, 200),
  (s) => of(s.constrain(s.int, { min: -5, message: "Too low" }), -5, 0, SAFE),
  (s) => of(s.constrain(s.float, { max: 1 }), 1, -Infinity, -0),
  (s) => of(s.constrain(s.u64, { min: 1n }), 1n, 2n ** 60n),
  (s) => of(s.constrain(s.string, { minLength: 1, maxLength: 3 }), "a", "🍵🍵🍵", "чай"),
  (s) => of(s.constrain(s.bytes, { maxLength: 2 }), Uint8Array.of(1, 2)),
];

/** Builds one schema. `copy` gives the kinds of whichever copy of the package makes the next part. */
export class Sampler {
  /** How often each hook ran, in the order of their making. */
  readonly hookRuns: number[] = [];
  readonly #random: Random;
  readonly #copy: () => Kinds;

  constructor(seed: number, copy: () => Kinds) {
    this.#random = new Random(seed);
    this.#copy = copy;
  }

  root(): Sample {
    return this.#random.oneIn(4) ? this.#slot(0) : spoilable(this.#record(0));
  }

  #counted(hook: (value: Any) => unknown): (value: Any) => Any {
    const position = this.hookRuns.push(0) - 1;
    return (value) => (this.hookRuns[position]!++, hook(value));
  }

  #scalar(): Sample {
    const random = this.#random;
    const common = SCALARS.slice(0, 6);
    return random.pick(random.oneIn(2) ? common : SCALARS)(this.#copy());
  }

  #slot(depth: number): Sample {
    const random = this.#random;
    const { schema, make } = this.#any(depth);
    const s = this.#copy();
    const or = (...others: unknown[]): Make => (random, spoils) =>
      random.oneIn(3) ? random.pick(others) : make(random, spoils);
    switch (random.below(12)) {
      case 0:
      case 1:
        return { schema: s.optional(schema), make: or(undefined, null) };
      case 2:
        return { schema: s.nullable(schema), make: or(null) };
      case 3:
        return {
          schema: s.optional(this.#copy().nullable(schema)),
          make: or(undefined, null),
        };
      case 4:
        return {
          schema: s.optional(schema, make(random, () => false)),
          make: or(undefined),
        };
      default:
        return { schema, make };
    }
  }

  #record(depth: number): Sample {
    const random = this.#random;
    const names = random.shuffled(random.oneIn(4) ? NAMES : NAMES.slice(0, 8));
    const fields = random.list(depth === 0 ? 8 : 4, (i): [string, Sample] => [
      names[i]!,
      random.oneIn(15)
        ? of(this.#copy().retired(this.#scalar().schema), undefined, 1)
        : this.#slot(depth + 1),
    ]);
    return {
      schema: this.#copy().record(schemasOf(fields)),
      make(random, spoils) {
        let entries = fields.map(([name, { make }]): [string, unknown] => [
          name,
          make(random, spoils),
        ]).filter(([, value]) => value !== undefined || random.oneIn(3));
        if (random.oneIn(6)) entries.push(["extra", 1]);
        if (random.oneIn(4)) entries = random.shuffled(entries);
        const object = Object.fromEntries(entries);
        // Names that every object inherits count only as own properties.
        const mayInherit = fields.every(([name]) => !(name in {}));
        return random.oneIn(12) && mayInherit ? Object.create(object) : object;
      },
    };
  }

  #any(depth: number): Sample {
    const random = this.#random;
    return spoilable(
      depth > 3 || random.below(10) < 4 + depth
        ? this.#scalar()
        : this.#compound(depth),
    );
  }

  #compound(depth: number): Sample {
    const random = this.#random;
    const choice = random.below(20);
    if (choice < 4) return this.#record(depth);
    if (choice < 11) return this.#collection(choice - 4, depth);
    if (choice < 13) return this.#union(choice === 11, depth);
    if (choice < 18) return this.#wrapper(choice - 13, depth);
    return choice === 18 ? this.#recursive() : this.#graph();
  }

  #collection(choice: number, depth: number): Sample {
    const s = this.#copy();
    const { schema, make } = this.#slot(depth + 1);
    const items: Make = (random, spoils) =>
      random.list(3, () => make(random, spoils));
    const key = this.#scalar();
    const keyed = (random: Random, spoils: () => boolean) =>
      random.list(1, (): [unknown, unknown] => [
        spoilable(key).make(random, spoils),
        make(random, spoils),
      ]);
    switch (choice) {
      case 0:
        return {
          schema: s.tuple([key.schema, schema]),
          make: (random, spoils) => [
            key.make(random, spoils),
            make(random, spoils),
          ],
        };
      case 1:
        return {
          schema: s.set(key.schema),
          make: (random, spoils) =>
            new Set(keyed(random, spoils).map(([key]) => key)),
        };
      case 2:
        return {
          schema: s.map(key.schema, schema),
          make: (random, spoils) => new Map(keyed(random, spoils)),
        };
      case 3:
        return {
          schema: s.dict(schema),
          make: (random, spoils) =>
            Object.fromEntries(random.list(3, () => [
              random.pick([...NAMES, "7", "1000"]),
              make(random, spoils),
            ])),
        };
      case 4:
        return {
          schema: s.constrain(this.#copy().array(schema), { maxLength: 3 }),
          make: items,
        };
      default:
        return { schema: s.array(schema), make: items };
    }
  }

  #union(isTagged: boolean, depth: number): Sample {
    const s = this.#copy();
    const cases = ["a", "b"].map((name): [string, Sample] => [
      name,
      isTagged ? this.#record(depth + 1) : this.#slot(depth + 1),
    ]);
    cases.push(["other", of(s.record({ count: s.optional(s.uint, 7) }), {})]);
    const all = { ...schemasOf(cases), gone: s.retired(s.record({})) };
    const options = this.#random.oneIn(2) ? { unknown: "other" as Any } : {};
    return {
      schema: isTagged ? s.tagged("tag", all, options) : s.union(all, options),
      make(random, spoils) {
        const [name, { make }] = random.pick(cases);
        const value = make(random, spoils);
        const kind = spoils() ? random.pick(["gone", "none", 1]) : name;
        return isTagged ? Object.assign(value, { tag: kind }) : { kind, value };
      },
    };
  }

  #wrapper(choice: number, depth: number): Sample {
    const s = this.#copy();
    const { schema, make } = this.#any(depth + 1);
    const isOdd = (value: unknown) => value === 1000 || value === "12";
    switch (choice) {
      case 0:
        return { schema: s.lazy(() => schema), make };
      case 1:
        return { schema: s.doc(schema, "A part."), make };
      case 2:
        return {
          schema: s.refine(schema, this.#counted((value) => !isOdd(value))),
          make,
        };
      case 3:
        return {
          schema: s.refine(
            s.record({ a: schema, b: s.uint }),
            this.#counted(({ b }) => b === 1),
            { message: "Must be 1", path: ["b"] },
          ),
          make: (random, spoils) => ({
            a: make(random, spoils),
            b: spoils() ? 2 : 1,
          }),
        };
      default:
        return {
          schema: s.transform(schema, {
            decode: this.#counted((boxed) => {
              if (isOdd(boxed)) throw new Error("hook");
              return { boxed };
            }),
            encode: this.#counted(({ boxed }) => boxed),
          }),
          make: (random, spoils) => ({ boxed: make(random, spoils) }),
        };
    }
  }

  #recursive(): Sample {
    const leaf = spoilable(this.#scalar());
    const schema: Any = this.#copy().record({
      leaf: leaf.schema,
      next: this.#copy().optional(this.#copy().lazy(() => schema)),
    });
    const make: Make = (random, spoils) => ({
      leaf: leaf.make(random, spoils),
      ...!random.oneIn(3) && { next: make(random, spoils) },
    });
    return { schema, make };
  }

  #graph(): Sample {
    const leaf = spoilable(this.#scalar());
    return {
      schema: this.#copy().graph<object>((ref) =>
        this.#copy().record({
          leaf: leaf.schema,
          links: this.#copy().array(ref),
        })
      ),
      make(random, spoils) {
        const nodes = [0, 1, 2].map(() => ({
          leaf: leaf.make(random, spoils),
          links: [] as unknown[],
        }));
        for (const node of nodes) {
          node.links = random.list(2, () => random.pick(nodes));
        }
        return nodes[0];
      },
    };
  }
}

const schemasOf = (members: [string, Sample][]): Record<string, Any> =>
  Object.fromEntries(members.map(([name, { schema }]) => [name, schema]));

const spoilable = ({ schema, make }: Sample): Sample => ({
  schema,
  make: (random, spoils) =>
    spoils() ? random.pick(INTRUDERS)() : make(random, spoils),
});
