import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { ERROR_CASES, fieldsOf } from "./error_cases.ts";
import errors from "./errors.json" with { type: "json" };

describe("the errors of f05f8db", () => {
  it("keep their kinds and fields", async () => {
    for (const [name, expected] of Object.entries(errors)) {
      assertEquals(fieldsOf(await ERROR_CASES[name]!()), expected, name);
    }
  });
});
