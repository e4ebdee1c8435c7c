// A request's way through `handler` and `serve`.

import type { Node } from "../../schema/node.ts";
import { dropBody } from "../../stream/drain.ts";
import { Exchange } from "./exchange.ts";
import type { Plan, Server } from "./plan.ts";
import { negotiate, reply } from "./reply.ts";
import { refusal } from "./responses.ts";
import { checkOutput, isPromise, isResponse } from "./returned.ts";
import { readInput, sourceOf } from "./source.ts";

/** Without a plan, no route has the request's path. The promise rejects only if the server `rejects`. */
export async function answer(
  server: Server,
  plan: Plan<Exchange> | undefined,
  request: Request,
  rest: unknown[],
): Promise<Response> {
  const exchange = new Exchange(server, plan, request);
  const preflight = server.cors?.preflight(request);
  if (preflight) return exchange.succeed(null, preflight);

  let response: Response | void;
  try {
    response = plan ? await run(exchange, plan, rest) : exchange.stop(
      refusal(404, {
        kind: "unknown-route",
        detail: "No route has this path",
      }),
    );
  } catch (thrown) {
    if (server.rejects) throw thrown;
    response = exchange.crash(thrown);
  }
  if (!response) {
    response = exchange.refuse();
    await dropBody(request, server.settings.timeout);
  }
  if (!exchange.isStreaming) exchange.log(response.status);
  return response;
}

/** Gives a success, or leaves a refusal in the exchange. It awaits only what is a promise, since most steps are not. */
async function run(
  exchange: Exchange,
  plan: Plan<Exchange>,
  rest: unknown[],
): Promise<Response | void> {
  const { request, server } = exchange;
  const { route, settings } = plan;
  exchange.keepAlive(rest);

  const source = sourceOf(request, plan);
  if ("status" in source) return exchange.stop(source);

  const context = plan.admit && await plan.admit(exchange, rest);
  if (exchange.refusal) return;

  let input: unknown;
  if (route.input) {
    let read = readInput(request, route.input, source, settings);
    if (read instanceof Promise) read = await read;
    // A guard may have failed late, while the body was on its way.
    if (exchange.refusal) return;
    if (!read.ok) return exchange.refuseInput(read.error);
    input = read.value;
  }

  exchange.errors = plan.errors;
  let output = plan.run(exchange, { source, input, context, rest });
  if (isPromise(output)) output = await output;
  if (plan.mayRespond && isResponse(output)) return output;
  if (exchange.hasFailed(output)) return;
  if (!route.input) await dropBody(request, settings.timeout);
  checkOutput(output, route.output as Node | undefined, server.rejects);
  if (!route.output) return exchange.succeed(null, {});
  const form = negotiate(request, source, settings);
  return reply(exchange, route.output, output, form, settings);
}
