import { handler } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";
import { serve, service } from "@nir3x/variantvector/service";

const whoAmI = { output: s.optional(s.string) };

export const start = () => [
  Bun.serve({ fetch: handler(whoAmI, () => "anyone") }),
  // TypeScript infers nothing from a call whose own type argument is still open.
  Bun.serve<undefined>({
    fetch: handler(
      whoAmI,
      (_, request, server) => server.requestIP(request)?.address,
    ),
  }),
  Bun.serve<undefined>({
    fetch: serve(service({ whoAmI }), {
      context: ({ request }, server) => server.requestIP(request),
    }, { whoAmI: (_, { context }) => context?.address }),
  }),
];
