// What needs no compiler. tests/languages compiles and runs the output.

import {
  assert,
  assertEquals,
  assertLess,
  assertStringIncludes,
  assertThrows,
} from "@std/assert";
import { describe as suite, it } from "@std/testing/bdd";
import { generate } from "../../src/generate/generate.ts";
import { describe } from "../../src/reflect/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { Everything, Tree } from "../support/every_kind.ts";

type Any = s.Schema<unknown, never>;

for (const language of ["go", "cpp"] as const) {
  const codeOf = (schemas: Record<string, Any>) =>
    generate(language, describe(schemas), "shop");

  suite(`generated ${language}`, () => {
    it("is marked, and does not depend on the order of the schemas", () => {
      const code = codeOf({ Everything, Tree });
      assert(/^\/\/ Code generated .* DO NOT EDIT\.\n/.test(code));
      assertStringIncludes(code, "refine hooks");
      assertEquals(code, codeOf({ Tree, Everything }));
    });

    it("keeps its names when a namespace exports one of the parts", () => {
      const Status = s.enumOf(["open"]);
      const Order = s.record({ status: Status });
      const code = codeOf({ Order, "all.Status": Status });
      const wanted = language === "go"
        ? ["OrderStatusOpen", "type AllStatus = OrderStatus"]
        : ["enum class OrderStatus", "using AllStatus = OrderStatus"];
      for (const text of wanted) assertStringIncludes(code, text);
    });

    it("names fields in its own case, and numbers those that would clash", () => {
      const code = codeOf({
        user: s.record({
          user_id: s.uint,
          userId: s.bool,
          class: s.date("compact"),
        }),
      });
      const expected = language === "go"
        ? [
          "type User struct",
          "\tUserID uint64",
          "\tUserID2 bool",
          "\tClass time.Time",
        ]
        : [
          "struct User {",
          " user_id{};",
          "bool user_id2{};",
          "vv::Time class_{};",
        ];
      for (const part of expected) assertStringIncludes(code, part);
    });

    it("is plain ASCII, in which no name starts a line", () => {
      const name = '\nboom\u2028"é\u202e';
      const code = codeOf({
        [name]: s.record({ [name]: s.optional(s.enumOf([name]), name) }),
      });
      assertEquals(code.match(/[^ -~\t\n]|^\s*boom\W/m), null);
    });

    it("grows with the schema, however its parts nest and are shared", () => {
      const sizeAt = (depth: number) => {
        let schema: Any = s.uint;
        for (let i = 0; i < depth; i++) {
          schema = i % 30
            ? s.array(schema)
            : s.record({ a: schema, b: schema });
        }
        return codeOf({ schema }).length;
      };
      assertLess(sizeAt(900) - sizeAt(600), 1.2 * (sizeAt(600) - sizeAt(300)));
    });

    it("is refused for a type that can have no value", () => {
      const Endless: Any = s.record({ next: s.lazy(() => Endless) });
      assertThrows(
        () => codeOf({ Endless }),
        Error,
        '"Endless" must always contain itself',
      );
    });
  });
}
