// `deno test` checks these types. The assertions show that they tell the truth.

import { assert, assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import * as s from "../../src/schema/mod.ts";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends
  <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the schema decodes to exactly `Expected`. */
function decodesTo<Expected>() {
  return <T>(
    schema: s.Schema<T, never>,
    value: Expected,
    ..._: Same<T, Expected> extends true ? [] : ["types differ"]
  ) =>
    assertEquals<unknown>(
      unwrap(s.decode(schema, unwrap(s.encode(schema, value as never)))),
      value,
    );
}

const User = s.record({
  id: s.u64,
  role: s.enumOf(["guest", "admin"]),
  tags: s.array(s.string),
  born: s.optional(s.date("compact")),
  level: s.optional(s.uint, 1),
  fax: s.retired(s.string),
});
type User = {
  id: bigint;
  role: "guest" | "admin";
  tags: string[];
  born?: Date;
  level: number;
};
const user: s.Infer<typeof User> = {
  id: 1n,
  role: "guest",
  tags: [],
  level: 1,
};

describe("schema types", () => {
  it("are exact", () => {
    decodesTo<User>()(User, user);
    decodesTo<(number | undefined)[]>()(s.array(s.optional(s.int("compact"))), [
      1,
      undefined,
    ]);
    decodesTo<Map<string, boolean[]>>()(s.map(s.string, s.bits), new Map());
    decodesTo<Float32Array>()(s.float32Array, Float32Array.of(1));
    // @ts-expect-error: this check can fail.
    decodesTo<number | string>()(s.uint, 1);
  });

  it("are exact for the shapes of APIs", () => {
    decodesTo<string | null>()(s.nullable(s.string), null);
    decodesTo<{ a?: number | null; b: Date | null }>()(
      s.record({
        a: s.optional(s.nullable(s.uint)),
        b: s.nullable(s.date("compact")),
      }),
      { b: null },
    );
    decodesTo<{ a: number | null }>()(
      s.record({ a: s.optional(s.nullable(s.uint), null) }),
      { a: 1 },
    );
    decodesTo<[string, bigint | undefined, undefined]>()(
      s.tuple([s.string, s.optional(s.u64), s.retired(s.bool)]),
      ["a", 1n, undefined],
    );
    decodesTo<Record<string, boolean>>()(s.dict(s.bool), { a: true });
    decodesTo<Set<"a" | "b" | number | bigint>>()(
      s.set(s.enumOf(["a", "b"], { open: true })),
      new Set(),
    );
    decodesTo<{ type: "dot" } | { type: "line"; to: number }>()(
      s.tagged("type", {
        dot: s.record({}),
        old: s.retired(s.record({})),
        line: s.record({ to: s.int("compact") }),
      }),
      { type: "line", to: 1 },
    );
    decodesTo<string>()(s.uuid, crypto.randomUUID());
    decodesTo<Int16Array>()(s.typedArray(Int16Array), Int16Array.of(1));
    decodesTo<BigUint64Array>()(
      s.typedArray(BigUint64Array),
      BigUint64Array.of(1n),
    );
    decodesTo<s.Json>()(s.json, { a: [null] });
    decodesTo<string[]>()(
      s.refine(s.array(s.string), (list) => list.length < 2),
      ["a"],
    );
  });

  it("refuse wrong input to the shapes of APIs", () => {
    const Shape = s.tagged("type", {
      line: s.record({ to: s.int("compact") }),
    });
    assert(
      s.encode(
        s.tuple([Shape, s.json]),
        [{ type: "line", to: 1 }, { a: [1] }] as const,
      ).ok,
    );
    // @ts-expect-error: a line needs its end.
    assert(!s.encode(Shape, { type: "line" }).ok);
    // @ts-expect-error: the tuple has one item.
    assert(!s.encode(s.tuple([s.uint]), [1, 2]).ok);
    // @ts-expect-error: only optional takes undefined.
    assert(!s.encode(s.nullable(s.uint), undefined).ok);
    // @ts-expect-error: a closed enum takes no number.
    assert(!s.encode(s.enumOf(["a"]), 7).ok);
  });

  it("take readonly input, null for absent, and no value for a fallback", () => {
    const frozen = { id: 1n, role: "admin", tags: ["a"], born: null } as const;
    assert(s.encode(User, frozen).ok);
  });

  it("refuse wrong input, as the encoder does", () => {
    // @ts-expect-error: id is a bigint.
    assert(!s.encode(User, { ...user, id: 1 }).ok);
    // @ts-expect-error: not a role.
    assert(!s.encode(User, { ...user, role: "root" }).ok);
    // @ts-expect-error: tags is required.
    assert(!s.encode(User, { id: 1n, role: "guest" }).ok);
  });

  it("narrow unions", () => {
    const Id = s.union({
      serial: s.uint,
      old: s.retired(s.bool),
      email: s.string,
    });
    type Id = { kind: "serial"; value: number } | {
      kind: "email";
      value: string;
    };
    decodesTo<Id>()(Id, { kind: "email", value: "a" });
    const id = unwrap(s.fromVector(Id, [0, 7]));
    assertEquals(
      id.kind === "serial" ? id.value.toFixed(1) : id.value.trim(),
      "7.0",
    );
    // @ts-expect-error: the value belongs to the other case.
    assert(!s.encode(Id, { kind: "serial", value: "a" }).ok);
  });

  it("fit the annotation Schema<T>, and only the right T", () => {
    const Annotated: s.Schema<User> = User;
    decodesTo<User>()(Annotated, user);
    assert(s.encode(Annotated, { ...user, tags: ["a"] as const }).ok);
    // @ts-expect-error: User needs more than an id.
    const Narrower: s.Schema<{ id: bigint }> = User;
    assert(!s.encode(Narrower, { id: 1n }).ok);
  });

  it("recurse", () => {
    interface Tree {
      name: string;
      children: Tree[];
      twin?: Tree;
    }
    const Tree: s.Schema<Tree> = s.record({
      name: s.string,
      children: s.array(s.lazy(() => Tree)),
      twin: s.optional(s.lazy(() => Tree)),
    });
    const leaf = { name: "leaf", children: [] };
    decodesTo<Tree>()(Tree, { name: "root", children: [leaf], twin: leaf });
  });

  it("follow transforms, also to classes, and generic code", () => {
    class Cents {
      #amount: number;
      constructor(amount: number) {
        this.#amount = amount;
      }
      valueOf() {
        return this.#amount;
      }
    }
    const Price: s.Schema<{ price: Cents }> = s.record({
      price: s.transform(s.uint, {
        decode: (n) => new Cents(n),
        encode: (cents) => cents.valueOf(),
      }),
    });
    const copy = <T>(schema: s.Schema<T>, value: T): T =>
      unwrap(s.decode(schema, unwrap(s.encode(schema, value))));
    assertEquals(copy(Price, { price: new Cents(5) }).price.valueOf(), 5);
    assertEquals(copy<User>(User, user), user);
  });
});
