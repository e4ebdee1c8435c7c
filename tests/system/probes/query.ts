// Prints what the recipe for TanStack Query gives. The argument is the shop's URL.

import { client } from "@nir3x/variantvector/service";
import { QueryClient, QueryObserver } from "@tanstack/query-core";
import process from "node:process";
import { productQuery } from "../../../examples/recipes/query.ts";
import { shop } from "../../../examples/shop/shop.ts";

const api = client(shop, process.argv[2]!);
const observe = (id: number) =>
  new QueryObserver(new QueryClient(), productQuery(api, id)).refetch();

const [{ data }, { error, failureCount }] = [
  await observe(2),
  await observe(999),
];
const status: 404 | false = error?.kind === "notFound" && error.status;
console.log(JSON.stringify([data?.name, status, failureCount]));
