// A whole request in process, Request in to Response out, beside the same route
// written with `request.json()`, zod and `Response.json()`.

import { deepStrictEqual } from "node:assert";
import { unwrap } from "../../mod.ts";
import { compile } from "../../src/compile/mod.ts";
import { handler, MEDIA_TYPE } from "../../src/edge/mod.ts";
import * as s from "../../src/schema/mod.ts";
import { nodeOf } from "../../src/schema/node.ts";
import {
  printTable,
  raceAsync,
  ratio,
  runtime,
  sink,
  timed,
} from "../harness/measure.ts";
import { type RecordSet, recordSets } from "../data/record_sets.ts";
import { zodTwin } from "../peers/twins.ts";

interface Route {
  type: string;
  bodies: Uint8Array<ArrayBuffer>[];
  serve(request: Request): Promise<Response>;
  read(bytes: Uint8Array): unknown;
}

/** Routes that check a record and send it back. JSON's is first. */
function routesFor({ schema, records }: RecordSet): Route[] {
  const zod = zodTwin(nodeOf(schema, "schema"));
  zod.parse(records[0]); // It generates its code at the first use.
  return [
    {
      type: "application/json",
      bodies: records.map((record) =>
        new TextEncoder().encode(JSON.stringify(record))
      ),
      serve: async (request) => Response.json(zod.parse(await request.json())),
      read: (bytes) => JSON.parse(new TextDecoder().decode(bytes)),
    },
    ...[schema, compile(schema)].map((schema): Route => ({
      type: MEDIA_TYPE,
      bodies: records.map((record) =>
        unwrap(s.encode(schema, record as never))
      ),
      serve: handler(
        { input: schema, output: schema },
        (record) => record as never,
      ),
      read: (bytes) => unwrap(s.decode(schema, bytes)),
    })),
  ];
}

async function post({ type, serve }: Route, body: Uint8Array<ArrayBuffer>) {
  const headers = { "content-type": type, "content-length": `${body.length}` };
  const response = await serve(
    new Request("http://localhost/", { method: "POST", headers, body }),
  );
  return response.arrayBuffer();
}

const routes = recordSets.map(routesFor);

export default await timed(async () => {
  const table = [["records", "plain", "compiled", "JSON itself"]];
  for (const [i, { name, records }] of recordSets.entries()) {
    const count = records.length > 32 ? 2000 : 200;
    for (const route of routes[i]!) {
      deepStrictEqual(
        route.read(new Uint8Array(await post(route, route.bodies[1]!))),
        records[1],
      );
    }
    const [json, ...ours] = await raceAsync(
      routes[i]!.map((route) => async () => {
        for (let n = 0; n < count; n++) {
          sink.value = await post(route, route.bodies[n % records.length]!);
        }
      }),
      11,
    );
    table.push([
      name,
      ...ours.map((ms) => ratio(json! / ms)),
      `${(json! * 1000 / count).toFixed(1)} µs`,
    ]);
  }
  printTable(`${runtime}: a request, relative to JSON with zod`, table);
});
