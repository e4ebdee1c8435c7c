// The TypeScript and Go clients, each against the TypeScript and Go servers.

import { assert, assertEquals } from "@std/assert";
import { Buffer } from "node:buffer";
import { unwrap } from "../../mod.ts";
import { fromJson, toJson } from "../../src/reflect/mod.ts";
import { GO_NAME_RULES } from "../../src/generate/go/names.ts";
import { encode } from "../../src/schema/mod.ts";
import { endpointsOf } from "../../src/schema/route.ts";
import { client, jsonClient } from "../../src/service/mod.ts";
import { inScratchFolder } from "../support/scratch.ts";
import { api, serverOf } from "./service/api.ts";
import { type Call, CALLS, type Outcome } from "./service/calls.ts";
import { buildProgram, cutting, listen, start } from "./service/sites.ts";

type Placed = Call & { url: string };
// deno-lint-ignore no-explicit-any
type Loose = any;

const endpointOf = (call: Call): Loose =>
  endpointsOf(api as never).find(({ names }) => names.join(".") === call.route);

async function inTypeScript(
  makeClient: typeof client,
  call: Placed,
): Promise<Outcome> {
  const { names, route, errors } = endpointOf(call);
  const leaving = new AbortController();
  const calls = makeClient(api, call.url, {
    headers: call.user ? { authorization: call.user } : {},
    signal: leaving.signal,
  });
  const method = names.reduce(
    (owner: Loose, name: string) => owner[name],
    calls,
  );
  const results = method(
    route.input && unwrap(fromJson(route.input, call.input)),
  );
  const values: unknown[] = [];
  for await (const { ok, value, error } of route.stream ? results : [results]) {
    if (!ok) {
      const { kind, status, problem, data } = error;
      return {
        values,
        error: leaving.signal.aborted
          ? ["left"]
          : kind === "http-status"
          ? [status, problem?.kind ?? kind]
          : data === undefined
          ? [kind]
          : [kind, unwrap(toJson(errors[kind].data, data))],
      };
    }
    const schema = route.output ?? route.stream;
    if (schema) values.push(unwrap(toJson(schema, value)));
    if (call.leaves) setTimeout(() => leaving.abort(), 50);
  }
  return { values, error: null };
}

async function inGo(program: string, calls: Placed[]): Promise<Outcome[]> {
  const listed = calls.map(({ input, ...call }) => {
    const schema = endpointOf(call).route.input;
    const message = schema &&
      Buffer.from(unwrap(encode(schema, unwrap(fromJson(schema, input)))))
        .toString("base64");
    return { ...call, message, method: GO_NAME_RULES.type([call.route]) };
  });
  return JSON.parse(
    (await start(program, "call").end(JSON.stringify(listed))).stdout,
  );
}

/** A route whose client has left must learn of it. */
async function assertNoneOpen(url: string) {
  for (
    let tries = 0;
    unwrap(await client(api, `${url}/api`).$open()) > 0;
    tries++
  ) {
    assert(tries < 100, "a stream is still open");
    await new Promise((later) => setTimeout(later, 50));
  }
}

Deno.test("the service protocol", (t) =>
  inScratchFolder(async (folder) => {
    const program = buildProgram(folder, true);
    const goServer = start(program, "serve");
    const tsServer = listen(serverOf(true));
    const other = listen(({ url }) =>
      new Response("<p>Hello", {
        status: url.includes("gateway") ? 502 : 200,
        headers: { "content-type": "text/html" },
      })
    );
    const closed = listen(() => new Response());
    await closed.end();
    const clients: Record<string, (calls: Placed[]) => Promise<Outcome[]>> = {
      "TypeScript": (calls) =>
        Promise.all(calls.map((call) => inTypeScript(client, call))),
      "Go": (calls) => inGo(program, calls),
      "JSON": (calls) =>
        Promise.all(calls.map((call) => inTypeScript(jsonClient, call))),
    };
    const servers = { TypeScript: tsServer.url, Go: await goServer.firstLine };

    for (const [server, url] of Object.entries(servers)) {
      const cut = await cutting(url);
      const moved = listen((request) => {
        const [, status, route] = new URL(request.url).pathname.split("/");
        if (status === "plain") return new Response(null, { status: 204 });
        const location = status === "301" ? "/plain" : `${url}/api/${route}`;
        return new Response(null, {
          status: Number(status),
          headers: { location },
        });
      });
      const urls = {
        "a cut": `${cut.url}/api/`,
        "a gateway's error": `${other.url}/gateway/`,
        "a web page": other.url,
        "a 301": `${moved.url}/301/`,
        "a 307": `${moved.url}/307/`,
        "a wrong prefix": `${url}/api/v2/`,
        "nothing": closed.url,
      };
      for (const [name, run] of Object.entries(clients)) {
        await t.step(
          `holds from a ${name} client to a ${server} server`,
          async () => {
            // Sizes in JSON are others.
            const cases = Object.entries(CALLS).filter(([title]) =>
              name !== "JSON" || !/maxBytes|limit allows/.test(title)
            );
            const outcomes = await run(
              cases.map(([, [call]]) => ({
                ...call,
                url: call.via ? urls[call.via] : `${url}/api?key=1`,
              })),
            );
            cases.forEach(([title, [, expected]], i) =>
              assertEquals([title, outcomes[i]], [title, expected])
            );
            await assertNoneOpen(url);
          },
        );
      }
      await Promise.all([cut.end(), moved.end()]);
    }
    await Promise.all([tsServer.end(), other.end()]);

    await t.step(
      "leaves nothing behind in Go, and tells OnError of each 500 alone",
      async () => {
        const { stderr } = await goServer.end();
        assertEquals(
          [
            ...new Set(
              stderr.trim().split("\n").map((line) => line.slice(0, 44)),
            ),
          ].sort(),
          [
            "route get: cannot encode the output: invalid",
            "route get: gone",
            "route get: panic: secret",
            "route me/name: panic: secret",
            "route me/name: the guard gave neither a cont",
            "route watch: cannot encode an item: invalid-",
            "route watch: secret",
          ],
        );
      },
    );

    await t.step("bounds each wait in Go", async () => {
      const { stdout } = await start(program, "timeouts").end();
      assertEquals(stdout.trim().split("\n"), [
        "408",
        "401",
        "<nil>",
        "[truncated]",
        "true",
        "true",
        "true",
      ]);
    });
  }));
