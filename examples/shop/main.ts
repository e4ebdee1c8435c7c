// Serves the page beside the API. `deno task shop` bundles page.ts and runs this.

import server from "./server.ts";

const file = (name: string, type: string) => async (): Promise<Response> =>
  new Response(await Deno.readFile(new URL(name, import.meta.url)), {
    headers: { "content-type": type },
  });

const FILES = new Map([["/", file("index.html", "text/html")], [
  "/page.js",
  file("page.js", "text/javascript"),
]]);

export default {
  fetch: (request: Request): Promise<Response> =>
    (FILES.get(new URL(request.url).pathname) ?? server.fetch)(request),
};
