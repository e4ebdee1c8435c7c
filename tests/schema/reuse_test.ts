import { assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { describe } from "../../src/reflect/mod.ts";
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
    assertSame(s.omit(Product, ["id"]), s.record({ name, note, stock }));
    assertSame(
      s.partial(Product),
      s.record({
        id: s.optional(id),
        fax,
        name: s.optional(name),
        note: s.optional(note),
        stock: s.doc(s.optional(s.uint), "In stock"),
      }),
    );
  });

  it("make a PATCH in which null clears only a nullable field", () => {
    const Patch = s.partial(Product);
    assertEquals(
      unwrap(
        s.decode(Patch, unwrap(s.encode(Patch, { name: null, note: null }))),
      ),
      { note: null },
    );
    const Hidden = s.partial(
      s.record({ a: s.refine(s.optional(s.uint, 3), () => true) }),
    );
    assertEquals(unwrap(s.fromVector(Hidden, [])), {});
  });

  it("throw for a name that is taken or unknown, and for what is no record", () => {
    // @ts-expect-error: it has an id.
    assertThrows(() => s.extend(Product, { id: s.u64 }), TypeError, "already");
    assertThrows(() => s.extend(Product, { fax: s.u64 }), TypeError, "already");
    // @ts-expect-error: it has no such field.
    assertThrows(() => s.omit(Product, ["price"]), TypeError, "no field");
    assertThrows(
      () => s.partial(s.refine(Product, Boolean)),
      TypeError,
      "needs a record",
    );
  });
});
