import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import denoJson from "../../deno.json" with { type: "json" };
import { ERROR_CASES, fieldsOf } from "./error_cases.ts";
import errors from "./errors.json" with { type: "json" };
import exported from "./exports.json" with { type: "json" };
import * as generic from "./programs/generic.ts";
import * as records from "./programs/records.ts";
import * as vectors from "./programs/vectors.ts";

describe("the API of f05f8db", () => {
  it("is still exported", async () => {
    for (const [entry, names] of Object.entries(exported)) {
      const path = denoJson.exports[entry as keyof typeof exported];
      const module = await import(`../../${path}`);
      const types = Object.keys(names).map((name) => typeof module[name]);
      assertEquals<unknown>(types, Object.values(names), entry);
    }
  });

  it("gives the same error kinds and fields", async () => {
    for (const [name, expected] of Object.entries(errors)) {
      assertEquals(fieldsOf(await ERROR_CASES[name]!()), expected, name);
    }
  });

  it("runs programs that were written against it", async () => {
    assertEquals(
      await vectors.run(),
      "300 hi 1|truncated 1|8 9|7 a|out-of-range",
    );
    assertEquals(
      records.run(),
      "root 1 /a 0.5 7|missing-field id|out-of-range",
    );
    assertEquals(generic.run(), "a,b 2 x 5 true 3");
  });
});
