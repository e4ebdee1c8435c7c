// TanStack Query with typed errors: `useQuery(productQuery(api, 2))`.

import type { Result } from "@nir3x/variantvector";
import type { Client } from "@nir3x/variantvector/service";
import type { QueryObserverOptions } from "@tanstack/query-core";
import type { shop } from "../shop/shop.ts";

/** Keys are hashed as JSON, so a bigint must go into one as a string. */
export function queryOf<T, E extends { kind: string }>(
  queryKey: unknown[],
  call: (options: { signal: AbortSignal }) => Promise<Result<T, E>>,
): QueryObserverOptions<T, E> {
  return {
    queryKey,
    async queryFn({ signal }) {
      const result = await call({ signal });
      if (result.ok) return result.value;
      throw result.error;
    },
    // A declared error would only come again.
    retry: (failures, { kind }) => kind === "request-failed" && failures < 3,
  };
}

export const productQuery = (api: Client<typeof shop>, id: number) =>
  queryOf(["product", id], (options) => api.getProduct({ id }, options));
