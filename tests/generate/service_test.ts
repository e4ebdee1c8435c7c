import { assert, assertEquals, assertThrows } from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { compareGoServices, generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { service } from "../../src/service/mod.ts";

const namesIn = (code: string) =>
  Array.from(
    code.matchAll(/^(?:type|func|var|const) ([A-Z]\w*)/gm),
    ([, name]) => name,
  );

function added(subjects: Parameters<typeof describe>[0]) {
  const warnings: string[] = [];
  const plain = namesIn(generate("go", describe(subjects), "a"));
  const all = namesIn(
    generate("go", describe(subjects), "a", {
      service: true,
      warn: (text) => warnings.push(text),
    }),
  );
  assertEquals(all.filter((name) => plain.includes(name)), plain);
  return { names: all.filter((name) => !plain.includes(name)), warnings };
}

const gone = { status: 410 };

suite("Go for a service", () => {
  it("has no part of it without the flag", () => {
    const shop = service({
      get: { input: s.uint, stream: s.uint, errors: { gone } },
    });
    const code = generate("go", describe({ shop }), "a");
    assert(!/net\/http|Problem|ShopServer|ShopGoneError/.test(code));
    assertEquals(added({ shop }).names, [
      "ShopServer",
      "ShopHandler",
      "ShopClient",
      "ShopGoneError",
      "Problem",
      "ReplyHeader",
    ]);
  });

  it("numbers its own names on a clash, and warns", () => {
    const { names, warnings } = added({
      Problem: s.uint,
      ShopClient: s.uint,
      shop: service({ header: {} }),
    });
    assertEquals(names, [
      "ShopServer",
      "ShopHandler",
      "ShopClient2",
      "Problem2",
      "ReplyHeader",
    ]);
    assertEquals(warnings, [
      '"Problem" is called Problem2, since Problem is taken',
      '"shop client" is called ShopClient2, since ShopClient is taken',
      '"shop.header" is called Header2, since Header is taken',
    ]);
  });

  it("calls errors after their routes only if they differ", () => {
    const full = () => ({ status: 409, data: s.record({ left: s.uint }) });
    const shop = service({
      a: { errors: { gone, full: full() } },
      group: service({
        b: { errors: { gone: { status: 404 }, full: full() } },
      }),
    });
    assertEquals(
      added({ shop }).names.filter((name) => name!.endsWith("Error")),
      [
        "ShopFullError",
        "ShopAGoneError",
        "ShopGroupBGoneError",
      ],
    );
  });

  it("says so if there is none", () => {
    assertThrows(
      () => generate("go", describe({ Id: s.uint }), "a", { service: true }),
      Error,
      "there is no service",
    );
  });

  it("is checked for names that go or move", () => {
    const before = {
      shop: service({
        a: { errors: { gone } },
        b_c: { guard: "user", errors: { gone } },
      }),
    };
    const lost = (after: Parameters<typeof describe>[0]) =>
      compareGoServices(describe(before), describe(after)).map(({ message }) =>
        message.split(". ")[0]
      );
    const { a, b_c } = before.shop.routes;
    assertEquals(
      lost({ shop: service({ a: {}, b_c, more: { errors: { gone } } }) }),
      [],
    );
    assertEquals(lost({ ...before, Problem: s.uint }), [
      "The Go name Problem is gone",
    ]);
    assertEquals(lost({ shop: service({ a, b_c, bC: {} }) }), [
      "The Go name ShopServer.BC now means something else",
    ]);
    assertEquals(
      new Set(
        lost({
          shop: service({ a, b_c, d: { errors: { gone: { status: 404 } } } }),
        }),
      ),
      new Set(["The Go name ShopGoneError is gone"]),
    );
  });
});
