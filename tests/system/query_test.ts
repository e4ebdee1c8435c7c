// The recipe for TanStack Query in docs/service.md.

import { assertEquals } from "@std/assert";
import { describe, it } from "@std/testing/bdd";
import { QueryClient } from "@tanstack/query-core";
import { shop } from "../../examples/shop/shop.ts";
import { unwrap } from "../../mod.ts";
import { client } from "../../src/service/mod.ts";
import { launchers, withServer } from "./servers.ts";

describe("TanStack Query", () => {
  it("gets a call's value, and its error as the cause", () =>
    withServer(
      launchers["deno serve"],
      "./examples/shop/server.ts",
      async (url) => {
        const api = client(shop, new URL("api/", url));
        const queries = new QueryClient({
          defaultOptions: { queries: { gcTime: Infinity } },
        });
        const product = (id: number) =>
          queries.fetchQuery({
            queryKey: ["product", id],
            queryFn: ({ signal }) =>
              api.getProduct({ id }, { signal }).then(unwrap),
          });
        assertEquals((await product(2)).id, 2);
        assertEquals(
          await product(999).catch(({ cause }) => cause.kind),
          "notFound",
        );
      },
    ));
});
