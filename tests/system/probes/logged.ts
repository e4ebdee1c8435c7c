// A service whose `onCall` takes its time. /log gives the calls whose hook has finished.

import * as s from "../../../src/schema/mod.ts";
import { serve, service } from "../../../src/service/mod.ts";

const sleep = (ms: number) => new Promise((later) => setTimeout(later, ms));
const log: string[] = [];

const handle = serve(
  service({
    put: { input: s.bytes },
    slow: {},
    tenant: { method: "GET", output: s.bool },
  }),
  {
    context: () => ({}),
    async onCall({ route, status, error }) {
      await sleep(100);
      log.push(`${route} ${status} ${error}`);
    },
  },
  {
    put() {},
    slow: async () => void await sleep(500),
    tenant(_, { headers }) {
      headers.set("cache-control", "max-age=60");
      headers.append("vary", "X-Tenant");
      headers.append("vary", "X-Other");
      return true;
    },
  },
);

export default {
  fetch: (request: Request, ...rest: []) =>
    request.url.endsWith("/log")
      ? Response.json(log)
      : handle(request, ...rest),
};
