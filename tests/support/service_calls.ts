// One suite of calls to the lab service, with no test framework, so that browsers run it too.

import {
  client,
  type ClientOptions,
  jsonClient,
} from "../../src/service/mod.ts";
import { lab } from "../system/probes/service.ts";

// deno-lint-ignore no-explicit-any
function gist({ ok, value, error }: any): string {
  return ok ? `${value}` : [
    error.kind,
    error.status,
    error.data?.left ?? error.data,
    error.problem?.kind,
  ].filter((part) => part !== undefined).join(" ");
}

async function all(results: AsyncIterable<unknown>): Promise<string> {
  const seen = [];
  for await (const result of results) seen.push(gist(result));
  return seen.join();
}

/** Gives what went wrong. */
export async function callTheLab(
  url: string,
  options?: ClientOptions,
): Promise<string[]> {
  const failures: string[] = [];
  for (const connect of [client, jsonClient]) {
    const api = connect(lab, url, options);
    const wrong = {
      headers: () => Promise.resolve({ authorization: "wrong" }),
    };
    for (
      const [actual, expected] of [
        [gist(await api.double(21)), "42"],
        [
          gist(await api.echo({ text: "é +&#%😀", id: 2n ** 64n - 1n })),
          "GET user 8 18446744073709551615",
        ],
        [
          gist(await api.echo({ text: "x".repeat(2000) })),
          "POST user 2000 undefined",
        ],
        [gist(await api.nothing()), "undefined"],
        [gist(await api.nothing(undefined, wrong)), "unauthorized 401"],
        [gist(await api.busy()), "busy 429 9223372036854775808"],
        [gist(await api.crash(true)), "http-status 500 internal-error"],
        [gist(await api.crash(false)), "http-status 500 internal-error"],
        [gist(await api.double(-1)), "out-of-range"],
        [await all(api.count(0)), ""],
        [await all(api.count(3)), "0,1,2"],
        [await all(api.count(9)), "0,1,2,tooFar 416 3"],
        [await all(api.count(1, wrong)), "unauthorized 401"],
      ]
    ) {
      if (actual !== expected) {
        failures.push(
          `${
            connect === client ? "binary" : "JSON"
          }: ${actual}, expected ${expected}`,
        );
      }
    }
  }
  return failures;
}
