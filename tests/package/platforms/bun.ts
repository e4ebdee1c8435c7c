import { handler } from "@nir3x/variantvector/edge";
import * as s from "@nir3x/variantvector/schema";

const whoAmI = { output: s.optional(s.string) };

export const serve = () => [
  Bun.serve({ fetch: handler(whoAmI, () => "anyone") }),
  // TypeScript infers nothing from a call whose own type argument is still open.
  Bun.serve<undefined>({
    fetch: handler(
      whoAmI,
      (_, request, server) => server.requestIP(request)?.address,
    ),
  }),
];
