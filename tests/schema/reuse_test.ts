import { assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import {
  describe,
  fromDescription,
  fromJson,
  toJson,
  toJsonSchema,
} from "../../src/reflect/mod.ts";
import { errorOf } from "../support/results.ts";
import * as s from "../../src/schema/mod.ts";

const id = s.uint;
const fax = s.retired(s.string);
const name = s.doc(s.constrain(s.string, { maxLength: 9 }), "A name");
const note = s.nullable(s.string);
const stock = s.doc(s.optional(s.uint, 3), "In stock");
const Product = compile(
  s.doc(s.record({ id, fax, name, note, stock }), "A product"),
);

const assertSame = (a: s.Schema<unknown, never>, b: s.Schema<unknown, never>) =>
  assertEquals(describe({ T: a }), describe({ T: b }));

suite("the record helpers", () => {
  it("see through doc and compile, and keep the fields' docs and bounds", () => {
    assertSame(
      s.extend(Product, { last: s.bool }),
      s.record({ id, fax, name, note, stock, last: s.bool }),
    );
    assertSame(s.pick(Product, ["stock", "name"]), s.record({ name, stock }));
    assertSame(s.omit(Product, ["id", "fax"]), s.record({ name, note, stock }));
    const optionals = s.record({
      id: s.optional(id),
      fax,
      name: s.optional(name),
      note: s.optional(note),
      stock: s.doc(s.optional(s.uint), "In stock"),
    });
    assertEquals(
      JSON.stringify(describe({ T: s.partial(Product) }).schemas).replaceAll(
        ',"refusesNull":true',
        "",
      ),
      JSON.stringify(describe({ T: optionals }).schemas),
    );
  });

  it("never drop a retired place unasked", () => {
    assertThrows(
      () => s.omit(Product, ["id"]),
      TypeError,
      "use pick and name it there",
    );
    const Stored = s.pick(Product, ["fax", "name"]);
    assertEquals(unwrap(s.fromVector(Stored, ["555", "tea"])), { name: "tea" });
  });

  it("make a PATCH in which null clears only a nullable field", () => {
    const Patch = s.partial(Product);
    assertEquals(
      unwrap(
        s.decode(Patch, unwrap(s.encode(Patch, { note: null }))),
      ),
      { note: null },
    );
    const Hidden = s.partial(
      s.record({ a: s.refine(s.optional(s.uint, 3), () => true) }),
    );
    assertEquals(unwrap(s.fromVector(Hidden, [])), {});
  });

  it("make a PATCH that refuses null for any other field", () => {
    const plain = s.partial(Product);
    const rebuilt = unwrap(fromDescription(describe({ plain })))
      .plain as typeof plain;
    for (const Patch of [plain, compile(plain), rebuilt]) {
      for (const key of ["id", "name", "stock"]) {
        const patch = { [key]: null };
        for (
          const result of [
            s.encode(Patch, patch),
            toJson(Patch, patch),
            fromJson(Patch, patch),
          ]
        ) {
          const { kind, path } = errorOf<{ kind: string; path: unknown }>(
            result,
          );
          assertEquals([kind, path], ["type-mismatch", [key]]);
        }
      }
    }
    // @ts-expect-error: only a nullable field takes null.
    errorOf(s.encode(plain, { stock: null }));
    assertEquals(
      JSON.stringify(toJsonSchema(plain, { io: "input" })).match(/"null"/g),
      ['"null"'],
    );
  });

  it("throw for a name that is taken or unknown, and for what is no record", () => {
    // @ts-expect-error: it has an id.
    assertThrows(() => s.extend(Product, { id: s.u64 }), TypeError, "already");
    assertThrows(() => s.extend(Product, { fax: s.u64 }), TypeError, "already");
    assertThrows(() => s.omit(Product, ["price"]), TypeError, "no field");
    assertThrows(
      () => s.partial(s.refine(Product, Boolean)),
      TypeError,
      "needs a record",
    );
  });
});
